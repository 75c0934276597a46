// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/angles.h"

#include "io/csv.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>
#include <utility>

namespace ns3::delaysched
{

namespace
{

constexpr size_t LONGEST_ANGLE = 100;
constexpr const char* ANGLE_DIGITS = "0123456789";

/// In ASCII, with * for degrees, ' for minutes and " for seconds.
std::string
WithPlainMarks(const std::string& text)
{
    return Replaced(text,
                    {{"°", "*"},
                     {"º", "*"},
                     {"˚", "*"},
                     {"⁰", "*"},
                     {"′", "'"},
                     {"’", "'"},
                     {"‘", "'"},
                     {"´", "'"},
                     {"`", "'"},
                     {"″", "\""},
                     {"”", "\""},
                     {"“", "\""},
                     {"''", "\""},
                     {"−", "-"},
                     {"–", "-"},
                     {"\xc2\xa0", " "},
                     {"\t", " "},
                     {",", "."},
                     {"\xe2\x80\xaf", " "}});
}

class AngleParser
{
  public:
    explicit AngleParser(const std::string& text)
        : m_text(WithPlainMarks(text))
    {
    }

    WrittenAngle Run()
    {
        while (m_at < m_text.size())
        {
            const char letter = m_text[m_at];
            if (DigitAt(m_at) || (letter == '.' && DigitAt(m_at + 1)))
            {
                TakeNumber();
            }
            else if (std::isalpha(static_cast<unsigned char>(letter)) != 0)
            {
                TakeWord();
            }
            else
            {
                TakeSymbol(m_text[m_at++]);
            }
        }
        Require(!m_angle.parts.empty());
        if (m_angle.negative && m_angle.named && !m_southOrWest)
        {
            throw InputError("has a minus sign, but names the north or the east");
        }
        m_angle.negative = m_angle.negative || m_southOrWest;
        return m_angle;
    }

  private:
    static void Require(bool holds)
    {
        if (!holds)
        {
            throw InputError("is not an angle; write it as 43.506, 43.506N or 43°30.36'N");
        }
    }

    bool DigitAt(size_t index) const
    {
        return index < m_text.size() && m_text[index] >= '0' && m_text[index] <= '9';
    }

    std::string TakeDigits()
    {
        const size_t start = m_at;
        m_at = std::min(m_text.size(), m_text.find_first_not_of(ANGLE_DIGITS, m_at));
        return m_text.substr(start, m_at - start);
    }

    void TakeNumber()
    {
        std::string number = TakeDigits();
        m_angle.wholeDigits = m_angle.parts.empty() ? number.size() : 0;
        // Charts put the mark before the decimals: 30'.36
        const bool markFirst = m_text.find_first_of("*'\"", m_at) == m_at &&
                               m_text[m_at + 1] == '.' && DigitAt(m_at + 2);
        const char mark = markFirst ? m_text[m_at++] : ' ';
        const bool fractional = m_text[m_at] == '.';
        if (fractional)
        {
            ++m_at;
            number += "." + TakeDigits();
            Require(m_text[m_at] != '.');
        }
        // In 7E15, the E is the east.
        if (m_text[m_at] == 'e' || m_text[m_at] == 'E')
        {
            const bool sign = m_text[m_at + 1] == '+' || m_text[m_at + 1] == '-';
            if ((sign || fractional) && DigitAt(m_at + (sign ? 2 : 1)))
            {
                number += m_text.substr(m_at, sign ? 2 : 1);
                m_at += sign ? 2 : 1;
                number += TakeDigits();
            }
        }
        std::istringstream stream(number);
        stream.imbue(std::locale::classic());
        Require(m_angle.parts.size() < 3 && stream >> m_angle.parts.emplace_back());
        m_marked = false;
        TakeSymbol(mark);
    }

    void TakeMark(size_t part)
    {
        Require(m_angle.parts.size() == part + 1 && !m_marked);
        m_marked = true;
        m_angle.wholeDigits = 0;
    }

    void TakeSymbol(char symbol)
    {
        if (const size_t part = std::string_view("*'\"").find(symbol); part != std::string::npos)
        {
            TakeMark(part);
        }
        else if (m_angle.parts.empty() && (symbol == '-' || symbol == '+'))
        {
            Require(!std::exchange(m_signed, true));
            m_angle.negative = symbol == '-';
        }
        else if (symbol == '-' && !DigitAt(m_at - 2))
        {
            // A spreadsheet cannot hold -0, so the minutes carry the sign.
            Require(DigitAt(m_at) && (m_angle.negative || DegreesOf(m_angle) == 0));
            m_angle.negative = true;
        }
        else
        {
            // At the end, a dash may be an accountant's minus.
            const bool dash = symbol == '-' && m_at < m_text.size();
            Require(symbol == ' ' ||
                    (!m_angle.parts.empty() && (symbol == ':' || dash || symbol == '_')));
        }
    }

    void TakeWord()
    {
        static const std::map<std::string, size_t> marks{{"d", 0},
                                                         {"deg", 0},
                                                         {"degrees", 0},
                                                         {"m", 1},
                                                         {"min", 1},
                                                         {"minutes", 1},
                                                         {"sec", 2},
                                                         {"seconds", 2}};
        size_t end = m_at;
        while (end < m_text.size() && std::isalpha(static_cast<unsigned char>(m_text[end])) != 0)
        {
            ++end;
        }
        // A hemisphere may follow a mark without a space, as in 30.36mN.
        for (const size_t length : {end - m_at, end - m_at - 1})
        {
            const std::string written = m_text.substr(m_at, length);
            const std::string word = Lowered(written);
            const bool forSeconds =
                word == "s" && m_minutesLetter != 0 && m_angle.parts.size() == 3 && !m_marked;
            if (forSeconds && m_minutesLetter == 'M' && !m_angle.named && m_at + 1 == m_text.size())
            {
                throw InputError("ends in an S that may stand for seconds or for the south");
            }
            if (forSeconds && (written == "s" || m_minutesLetter == 'M'))
            {
                TakeMark(2);
            }
            else if (marks.count(word) > 0)
            {
                TakeMark(marks.at(word));
                m_minutesLetter = word == "m" ? written[0] : m_minutesLetter;
            }
            else if (const std::optional<Bearing> bearing = BearingOfHemisphere(word))
            {
                Require(!std::exchange(m_angle.named, bearing));
                m_southOrWest = word[0] == 's' || word[0] == 'w';
            }
            else
            {
                continue;
            }
            m_at += length;
            return;
        }
        Require(false);
    }

    std::string m_text;
    size_t m_at = 0;
    WrittenAngle m_angle;
    bool m_signed = false;
    bool m_southOrWest = false;
    bool m_marked = false;    ///< the latest number has its mark
    char m_minutesLetter = 0; ///< 'm' or 'M', if that marked the minutes
};

} // namespace

WrittenAngle
ParseAngle(const std::string& text)
{
    return AngleParser(text.size() > LONGEST_ANGLE ? "" : text).Run();
}

double
DegreesOf(const WrittenAngle& angle, size_t packed)
{
    std::vector<double> parts = angle.parts;
    for (size_t part = 0; angle.wholeDigits > 0 && part < packed; ++part)
    {
        parts.insert(parts.begin() + 1, std::fmod(parts[0], 100));
        parts[0] = std::floor(parts[0] / 100);
    }
    double degrees = 0;
    for (size_t part = parts.size(); part-- > 0;)
    {
        // 60 is what rounding makes of 59.9999.
        if (part > 0 && parts[part] > 60)
        {
            throw InputError("has more than 60 minutes or seconds");
        }
        if (part + 1 < parts.size() && parts[part] != std::floor(parts[part]))
        {
            throw InputError("has decimals before its last part");
        }
        degrees = parts[part] + degrees / 60;
    }
    return angle.negative ? 0 - degrees : degrees;
}

std::optional<Bearing>
BearingOfHemisphere(const std::string& text)
{
    const std::string word = Lowered(text);
    if (word == "n" || word == "s" || word == "north" || word == "south")
    {
        return Bearing::LATITUDE;
    }
    if (word == "e" || word == "w" || word == "east" || word == "west")
    {
        return Bearing::LONGITUDE;
    }
    return std::nullopt;
}

} // namespace ns3::delaysched
