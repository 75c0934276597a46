// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/coordinates.h"

#include <regex>

namespace ns3::delaysched
{

namespace
{

/// In ASCII, with single spaces, * for degrees, and no letter s for seconds.
std::string
PlainAngle(const std::string& text)
{
    static const std::regex spaces("[ \t]+");
    // Charts put the mark before the decimals, 30'.36, and some people after the side, 43.5N°.
    static const std::regex misplaced(R"((\d)(?:([*'"])(\.\d+)|( ?[NSEW]) ?([*'"])))");
    // An s is the south, unless an m has marked the minutes.
    static const std::regex seconds(
        R"(((?:m[^a-zA-Z]*\d\.? ?(?=s)|M[^a-zA-Z]*\d\.? ?))[sS](?![a-zA-Z]{2}))");
    std::string plain =
        Replaced(WithPlainMarks(text), {{"°", "*"}, {"`", "'"}, {"''", "\""}, {",", "."}});
    plain = std::regex_replace(std::regex_replace(plain, spaces, " "), misplaced, "$1$3$2$5$4");
    return std::regex_replace(plain, seconds, "$1\"");
}

/// Its groups: a side, the sign, a side, the degrees (4), their mark, a side; a minus, the minutes
/// (8), their mark; a minus, the seconds (11), their mark; a side.
std::regex
AngleGrammar()
{
    const std::string side = " ?(north|south|east|west|[nsew])?";
    // In 7E15, the E is the east.
    const std::string number = R"(((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+(?:e[-+]\d+)?)(?![\d.]))";
    // A dash may take a mark's place, but at the end it may be an accountant's minus.
    const auto part = [&](const char* marks) {
        return number + "(?:-(?!$)|(?!-) ?(" + marks + ")?)";
    };
    const std::string gap = "[ :_]*";
    const std::string seconds = "(?:" + gap + "(-)?" + part("\"|seconds|sec") + ")?";
    const std::string minutes = "(?:" + gap + "(-)?" + part("'|minutes|min|m") + seconds + ")?";
    const std::string degrees = side + " ?([-+])?" + side + " ?" + part("\\*|degrees|deg|d") + side;
    return std::regex(degrees + minutes + gap + side + gap, std::regex::icase);
}

/// The quick way for decimal degrees, of which a track has many thousands.
std::optional<WrittenAngle>
DecimalAngle(const std::string& text, const std::string& subject)
{
    const bool negative = text[0] == '-';
    const std::string digits = text.substr(negative ? 1 : 0);
    const std::optional<double> degrees =
        MadeOf(digits, "0123456789.") ? ReadNumber(digits, ".") : std::nullopt;
    if (!degrees)
    {
        return std::nullopt;
    }
    return WrittenAngle{subject,
                        {*degrees},
                        negative,
                        "",
                        std::min(digits.size(), digits.find('.'))};
}

} // namespace

WrittenAngle
ParseAngle(const std::string& text, const std::string& subject)
{
    if (std::optional<WrittenAngle> decimal = DecimalAngle(text, subject))
    {
        return std::move(*decimal);
    }
    static const std::regex grammar = AngleGrammar();
    static const std::regex lastS(R"(M[^a-zA-Z]*\d\.? *[sS]$)");
    const std::string malformed =
        subject + "is not an angle; write it as 43.506, 43.506N or 43°30.36'N";
    const std::string plain = text.size() > LONGEST_NUMBER ? "" : PlainAngle(text);
    std::smatch match;
    REFUSE_IF(!std::regex_match(plain, match, grammar), malformed);
    WrittenAngle angle{subject, {}, match[2] == "-"};
    for (const size_t group : {4, 8, 11})
    {
        // A spreadsheet cannot hold -0, so the minutes carry the sign.
        const bool minus = group > 4 && match[group - 1].matched;
        REFUSE_IF(minus && !angle.negative && DegreesOf(angle) != 0, malformed);
        angle.negative |= minus;
        const std::optional<double> number = ReadNumber(match[group], ".");
        REFUSE_IF(match[group].matched && !number, malformed);
        if (number)
        {
            angle.parts.push_back(*number);
        }
    }
    const bool lone = angle.parts.size() == 1 && !match[5].matched;
    angle.wholeDigits = lone ? (match.str(4) + ".").find_first_not_of(DIGITS) : 0;
    const std::string side = Lowered(match.format("$1$3$6$13"));
    angle.named = RoleOfHemisphere(side);
    REFUSE_IF(!side.empty() && angle.named.empty(), malformed);
    REFUSE_IF(side.empty() && std::regex_search(text, lastS),
              subject + "ends in an S that may stand for seconds or for the south");
    const bool southOrWest = side.find_first_of("sw") == 0;
    REFUSE_IF(angle.negative && !side.empty() && !southOrWest,
              subject + "has a minus sign, but names the north or the east");
    angle.negative |= southOrWest;
    return angle;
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
        REFUSE_IF(part > 0 && parts[part] > 60,
                  angle.subject + "has more than 60 minutes or seconds");
        REFUSE_IF(part + 1 < parts.size() && parts[part] != std::floor(parts[part]),
                  angle.subject + "has decimals before its last part");
        degrees = parts[part] + degrees / 60;
    }
    return angle.negative ? 0 - degrees : degrees;
}

std::string
RoleOfHemisphere(const std::string& text)
{
    if (IsOneOf(Lowered(text), "n|s|north|south"))
    {
        return "latitude";
    }
    return IsOneOf(Lowered(text), "e|w|east|west") ? "longitude" : "";
}

} // namespace ns3::delaysched
