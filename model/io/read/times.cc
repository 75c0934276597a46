// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/times.h"

#include "io/read/numbers.h"

#include <boost/date_time/gregorian/greg_date.hpp>
#include <regex>

namespace ns3::delaysched
{

namespace
{

constexpr int SECONDS_IN_MINUTE = 60;
constexpr int SECONDS_IN_HOUR = 3600;
/// Only differences between dates count, so a year of two digits may lie in any such century.
constexpr int CENTURY_OF_SHORT_YEARS = 2000;

/// A number, or the number of a month's English name. 0 for any other word.
int
NumberInDate(const std::string& field)
{
    if (HasDigits(field))
    {
        return std::stoi(field);
    }
    static const Strings
        months{"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"};
    const size_t index = IndexAmong(months, field.substr(0, 3));
    return index < months.size() ? static_cast<int>(index) + 1 : 0;
}

std::optional<WrittenDate>
ParseDate(const std::string& text)
{
    if (text.size() == 8 && MadeOf(text, DIGITS))
    {
        return ParseDate(text.substr(0, 4) + "-" + text.substr(4, 2) + "-" + text.substr(6));
    }
    static const std::regex form(
        R"((\d{4}|\d\d?|[a-z]{3,9})([-/. ]) ?(\d\d?|[a-z]{3,9})[-/., ] ?(\d{4}|\d\d?))");
    std::smatch match;
    if (!std::regex_match(text, match, form))
    {
        return std::nullopt;
    }
    WrittenDate date{{NumberInDate(match[1]), NumberInDate(match[3]), NumberInDate(match[4])}, {}};
    if (!HasDigits(match[1]))
    {
        date.orders = {"mdy"};
    }
    else if (match[1].length() == 4)
    {
        date.orders = {"ymd"};
    }
    // Nobody writes the month first between points.
    else if (match[2] == "." || !HasDigits(match[3]))
    {
        date.orders = {"dmy"};
    }
    else if (match[4].length() == 4)
    {
        date.orders = {"dmy", "mdy"};
    }
    else
    {
        date.orders = {"dmy", "mdy", "ymd"};
    }
    return date;
}

/// The groups of the pattern in ParseMoment.
enum ClockGroup
{
    BEFORE_COLON = 1,
    AFTER_COLON,
    AFTER_SECOND_COLON,
    DECIMALS,
    HALF_OF_DAY,
    ZONE_NAME,
    ZONE_HOURS,
    ZONE_MINUTES
};

int
NumberIn(const std::smatch& clock, ClockGroup group)
{
    return clock[group].matched ? std::stoi(clock[group]) : 0;
}

/// Nothing if a part is out of its range.
std::optional<double>
SecondsOnClock(const std::smatch& clock, ShortClock shortClock)
{
    const double fraction = ReadNumber("0." + clock[DECIMALS].str(), ".").value_or(0);
    const int first = NumberIn(clock, BEFORE_COLON);
    const int second = NumberIn(clock, AFTER_COLON);
    // Spreadsheets write 05:00.7 for minutes and seconds.
    const bool lacksHours =
        !clock[AFTER_SECOND_COLON].matched &&
        (clock[DECIMALS].matched || shortClock == ShortClock::MINUTES_AND_SECONDS);
    if (lacksHours)
    {
        return first * SECONDS_IN_MINUTE + second + fraction;
    }
    int hours = first;
    if (clock[HALF_OF_DAY].matched)
    {
        if (hours > 12)
        {
            return std::nullopt;
        }
        hours = hours % 12 + (clock[HALF_OF_DAY] == "pm" ? 12 : 0);
    }
    return hours * SECONDS_IN_HOUR + second * SECONDS_IN_MINUTE +
           NumberIn(clock, AFTER_SECOND_COLON) + fraction;
}

int
SecondsAheadOfUtc(const std::smatch& clock)
{
    const int seconds = std::abs(NumberIn(clock, ZONE_HOURS)) * SECONDS_IN_HOUR +
                        NumberIn(clock, ZONE_MINUTES) * SECONDS_IN_MINUTE;
    return clock[ZONE_HOURS].str().rfind('-', 0) == 0 ? -seconds : seconds;
}

/// In lower case, and with the colons that 20240501T101530 leaves out.
std::string
InPlainSpelling(const std::string& written)
{
    std::string text = Lowered(WithPlainMarks(written));
    static const std::regex basic(R"(^(\d{8})t(\d\d)(\d\d)(\d\d))");
    return text.find('t') == 8 ? std::regex_replace(text, basic, "$1 $2:$3:$4") : text;
}

} // namespace

double
ParseSeconds(const std::string& text)
{
    try
    {
        return ToSeconds(ParseDuration(text));
    }
    catch (const LimitError&)
    {
        const size_t unit = text.find_last_of("0123456789.") + 1;
        return Rational::Parse(text.substr(0, unit)).ToDouble() *
               ToSeconds(ParseDuration("1" + text.substr(unit)));
    }
}

Duration
InNanoseconds(double seconds)
{
    // Apart from the whole seconds, the nanoseconds suffer no second rounding.
    const double whole = std::floor(seconds);
    return std::chrono::seconds(static_cast<int64_t>(whole)) +
           std::chrono::nanoseconds(std::llround((seconds - whole) * std::nano::den));
}

Duration
TimeInMission(double seconds)
{
    if (!(std::abs(seconds) <= MAX_MISSION_SECONDS))
    {
        throw LimitError("lies " + Figures(std::abs(seconds), 12) +
                         " s from the start, but a mission lasts at most " +
                         std::to_string(MAX_MISSION_SECONDS) + " s");
    }
    return InNanoseconds(seconds);
}

std::optional<WrittenMoment>
ParseMoment(const std::string& written, ShortClock shortClock)
{
    if (written.size() > LONGEST_NUMBER)
    {
        return std::nullopt;
    }
    const std::string text = InPlainSpelling(written);
    WrittenMoment moment;
    std::string date = text;
    if (const size_t colon = text.find(':'); colon < text.size())
    {
        static const std::regex form(R"((\d{1,3}):([0-5]\d)(?::([0-5]\d|60))?(?:[.,](\d+))?)"
                                     R"( ?(am|pm)? ?(z|utc|gmt)?(?:([-+]\d\d?):?([0-5]\d)?)?)");
        const size_t start = colon == 0 ? 0 : text.find_last_not_of(DIGITS, colon - 1) + 1;
        const std::string time = text.substr(start);
        std::smatch clock;
        const bool fits = std::regex_match(time, clock, form);
        const std::optional<double> seconds =
            fits ? SecondsOnClock(clock, shortClock) : std::nullopt;
        if (!seconds)
        {
            return std::nullopt;
        }
        moment.clock = *seconds - SecondsAheadOfUtc(clock);
        moment.zoned = clock[ZONE_NAME].matched || clock[ZONE_HOURS].matched;
        if (start == 0)
        {
            return moment;
        }
        date.resize(text.find_last_not_of("t ,_", start - 1) + 1);
    }
    moment.date = ParseDate(date);
    return moment.date ? std::optional(moment) : std::nullopt;
}

std::optional<int64_t>
DayNumberOf(const WrittenDate& date, const std::string& order)
{
    if (!any_of_equal(date.orders, order))
    {
        return std::nullopt;
    }
    const auto number = [&](char part) { return date.numbers.at(order.find(part)); };
    const int year = number('y') < 100 ? CENTURY_OF_SHORT_YEARS + number('y') : number('y');
    try
    {
        return boost::gregorian::date(year, number('m'), number('d')).day_number();
    }
    catch (const std::out_of_range&)
    {
        return std::nullopt;
    }
}

} // namespace ns3::delaysched
