// SPDX-License-Identifier: GPL-2.0-only

// Most position tables with a date hold no tracks. So these columns get their role only here, once
// a name is known to stand at several times, and they cannot spoil the reading of any other table.

#include "io/read/time-columns.h"

#include "io/read/times.h"

namespace ns3::delaysched
{

namespace
{

constexpr std::string_view TIME_WORDS = "t|time|timestamp|date|datetime|utc|gmt|epoch|unixtime|"
                                        "elapsed|seconds|secs|minutes|hours";
constexpr std::string_view WORDS_BESIDE_TIME = "stamp|unix|posix|iso|mission|since|start|day";
/// Unix time from 1985 to 2128, which leaves out numbers such as 20240501 and 202405011015.
constexpr double EARLIEST_UNIX_SECONDS = 5e8;
constexpr double LATEST_UNIX_SECONDS = 5e9;
/// A double holds Unix time to a part of a microsecond; the digits beyond that are noise.
constexpr double STEPS_IN_DATED_SECOND = 1e6;
constexpr double SECONDS_IN_DAY = 86400;
/// NMEA's clock, without colons.
const std::string PACKED_CLOCK = "hhmmss";

using RowSeconds = std::vector<std::optional<double>>;

bool
FitsTimeHeading(const HeadingWord& word)
{
    return IsOneOf(word.text, TIME_WORDS) || IsOneOf(word.text, WORDS_BESIDE_TIME) ||
           UnitsOf(Quantity::ELAPSED).count(word.text) > 0 ||
           QualifierOf(word.text) == Qualifier::FILLER;
}

/// Unlike "travel_time" or "date_of_recovery".
bool
HasPlainTimeHeading(const SheetColumn& column)
{
    return all_of(PhraseOf(column.heading),
                  [](auto& word) { return word.bracketed || FitsTimeHeading(word); });
}

const std::string&
FirstValueIn(const Sheet& sheet, const SheetColumn& column)
{
    const auto row =
        boost::find_if(sheet.rows, [&](const CsvRow& each) { return !IsMissing(column.In(each)); });
    return column.In(row == sheet.rows.end() ? sheet.rows[0] : *row);
}

bool
HoldsDatesAlone(const Sheet& sheet, const SheetColumn& column)
{
    const std::optional<WrittenMoment> moment = ParseMoment(FirstValueIn(sheet, column));
    return moment && !moment->clock;
}

/// The only one of the likeliest, with this role.
std::optional<SheetColumn>
ChosenFor(const std::string& role, const Sheet& sheet, SheetColumns columns)
{
    if (sheet.IsGiven(role))
    {
        columns = sheet.Best(role);
    }
    if (any_of(columns, HasPlainTimeHeading))
    {
        boost::remove_erase_if(columns, std::not_fn(HasPlainTimeHeading));
    }
    for (SheetColumn& column : columns)
    {
        column.role = role;
    }
    REFUSE_IF(columns.size() > 1, sheet.Tie(columns[0], columns[1]));
    return columns.empty() ? std::nullopt : std::optional(columns[0]);
}

/// The heading, or what the user wrote for it with a unit or a form in brackets.
std::string
StatedHeading(const Sheet& sheet, const SheetColumn& column)
{
    const auto& given = sheet.file.reading.columns;
    const auto own = given.find(column.role);
    return own != given.end() && HasAnyOf(own->second, "([") ? own->second : column.heading;
}

SheetColumn
WithUnitOfTime(const Sheet& sheet, SheetColumn column)
{
    const Phrase phrase = PhraseOf(StatedHeading(sheet, column));
    const auto& units = UnitsOf(Quantity::ELAPSED);
    column.quantity = Quantity::ELAPSED;
    for (const HeadingWord& word : phrase)
    {
        if (const auto unit = units.find(word.text); unit != units.end())
        {
            column.factor = unit->second;
            column.hasUnit = true;
        }
    }
    const bool explained =
        phrase.empty() || std::all_of(phrase.begin() + 1, phrase.end(), FitsTimeHeading);
    column.unknownUnit = !column.hasUnit && !explained;
    return column;
}

bool
StatesPackedClock(const Sheet& sheet, const SheetColumn& column)
{
    return HasPart(Lowered(StatedHeading(sheet, column)), {PACKED_CLOCK});
}

/// "09:59:30.5" for "95930.5", whose zero a spreadsheet has dropped. Other text stays as it is.
std::string
WithColons(std::string clock)
{
    const size_t digits = std::min(clock.size(), clock.find_first_of(".,"));
    if (digits > PACKED_CLOCK.size() || !MadeOf(clock.substr(0, digits), DIGITS))
    {
        return clock;
    }
    clock.insert(0, PACKED_CLOCK.size() - digits, '0');
    return clock.insert(PACKED_CLOCK.find('s'), ":").insert(PACKED_CLOCK.find('m'), ":");
}

/// Under "utc", 105930 is likelier a time of day than a count of seconds.
void
RefusePossibleClock(const Sheet& sheet, const SheetColumn& numbers)
{
    const auto fits = [&](const CsvRow& row) {
        return IsMissing(numbers.In(row)) || ParseMoment(WithColons(numbers.In(row))).has_value();
    };
    REFUSE_IF(!numbers.hasUnit && HasWord(PhraseOf(numbers.heading), "utc|gmt") &&
                  all_of(sheet.rows, fits),
              sheet.atHeader + "'" + FirstValueIn(sheet, numbers) + "' under '" + numbers.heading +
                  "' may be a time of day, or seconds; say which with " +
                  ColumnsOption("time", numbers.Stating(PACKED_CLOCK)) + " or " +
                  ColumnsOption("time", numbers.Stating("s")));
}

/// The index of the row with the least value, if any has one.
size_t
EarliestOf(const RowSeconds& seconds)
{
    const auto earlier = [](auto& a, auto& b) {
        return a.value_or(HUGE_VAL) < b.value_or(HUGE_VAL);
    };
    return std::min_element(seconds.begin(), seconds.end(), earlier) - seconds.begin();
}

/// In units of this many seconds.
RowSeconds
FromTheEarliest(RowSeconds seconds, double unit = 1)
{
    const double earliest = seconds[EarliestOf(seconds)].value_or(0);
    for (std::optional<double>& each : seconds)
    {
        if (each)
        {
            const double steps = std::round((*each - earliest) * unit * STEPS_IN_DATED_SECOND);
            each = steps / STEPS_IN_DATED_SECOND;
        }
    }
    return seconds;
}

/// Reads the cells of a table's time column, and of any date beside it.
class TimeCells
{
  public:
    TimeCells(const Sheet& sheet, RowTimes& times)
        : m_sheet(sheet),
          m_times(times),
          m_time(times.columns[0]),
          m_packed(StatesPackedClock(sheet, m_time))
    {
    }

    RowSeconds OfNumbers() const
    {
        RowSeconds seconds;
        for (const CsvRow& row : m_sheet.rows)
        {
            seconds.emplace_back();
            if (!IsMissing(m_time.In(row)))
            {
                seconds.back() = m_sheet.Number(row, m_time);
            }
        }
        const size_t first = EarliestOf(seconds);
        // Loggers also count Unix time in ms, us or ns.
        for (const double unit : {1.0, 1e-3, 1e-6, 1e-9})
        {
            const double earliest = seconds[first].value_or(0) * unit;
            if (earliest >= EARLIEST_UNIX_SECONDS && earliest <= LATEST_UNIX_SECONDS)
            {
                // A spreadsheet's count of days falls into the same range.
                m_times.origin = (m_time.factor == SECONDS_IN_DAY ? "day " : "Unix time ") +
                                 TextOf(m_sheet.rows[first]);
                return FromTheEarliest(std::move(seconds), unit);
            }
        }
        return seconds;
    }

    /// The file settles the order of day and month, or else it must make no difference.
    RowSeconds OfMoments() const
    {
        const std::vector<std::optional<WrittenMoment>> moments = Moments();
        std::optional<RowSeconds> agreed;
        size_t mostRead = 0;
        for (const std::string& order : Orders())
        {
            RowSeconds seconds = InOrder(moments, order);
            mostRead = std::max(mostRead, seconds.size());
            if (seconds.size() < moments.size())
            {
                continue;
            }
            seconds = FromTheEarliest(std::move(seconds));
            REFUSE_IF(agreed && seconds != *agreed, Ambiguity(*agreed, seconds));
            agreed = std::move(seconds);
        }
        REFUSE_IF(!agreed,
                  About(m_sheet.rows[mostRead]) +
                      "is no day of the calendar, or has its day and month in another order than "
                      "the rows above");
        m_times.origin = TextOf(m_sheet.rows[EarliestOf(*agreed)]);
        WarnOfStopwatch();
        return *agreed;
    }

    std::string About(const CsvRow& row) const
    {
        return m_sheet.PlaceOf(row) + ": the time '" + TextOf(row) + "' ";
    }

  private:
    std::string TextOf(const CsvRow& row) const
    {
        const bool apart = m_times.columns.size() > 1;
        const std::string time = m_packed ? WithColons(m_time.In(row)) : m_time.In(row);
        return apart ? Trimmed(m_times.columns[1].In(row) + " " + time) : time;
    }

    /// What the heading says that 0:30 is, by a form or by a unit.
    std::optional<ShortClock> StatedShortClock() const
    {
        const std::string heading = Lowered(StatedHeading(m_sheet, m_time));
        if (HasPart(heading, {"h:m", "hours:m"}))
        {
            return ShortClock::HOURS_AND_MINUTES;
        }
        if (HasPart(heading, {"m:s", "min:s"}))
        {
            return ShortClock::MINUTES_AND_SECONDS;
        }
        const SheetColumn unit = WithUnitOfTime(m_sheet, m_time);
        if (!unit.hasUnit)
        {
            return std::nullopt;
        }
        return unit.factor < ToSeconds(std::chrono::hours(1)) ? ShortClock::MINUTES_AND_SECONDS
                                                              : ShortClock::HOURS_AND_MINUTES;
    }

    /// Few missions begin at midnight, but every stopwatch begins at 0:00.
    void WarnOfStopwatch() const
    {
        if (IsOneOf(m_times.origin, "0:00|00:00") && !StatedShortClock())
        {
            m_sheet.file.Warn(m_sheet.atHeader + "the times under '" + m_time.heading +
                              "' are read as hours and minutes; for minutes and seconds, give " +
                              ColumnsOption("time", m_time.Stating("mm:ss")));
        }
    }

    /// All three, unless a heading such as "date (dd/mm/yyyy)" says which.
    Strings Orders() const
    {
        const std::string heading =
            Replaced(Lowered(StatedHeading(m_sheet, m_times.columns.back())),
                     {{"/", ""}, {"-", ""}, {".", ""}});
        if (HasPart(heading, {"yymm"}))
        {
            return {"ymd"};
        }
        if (HasPart(heading, {"ddmm"}))
        {
            return {"dmy"};
        }
        return HasPart(heading, {"mmdd"}) ? Strings{"mdy"} : Strings{"ymd", "dmy", "mdy"};
    }

    std::vector<std::optional<WrittenMoment>> Moments() const
    {
        const ShortClock shortClock = StatedShortClock().value_or(ShortClock::HOURS_AND_MINUTES);
        std::vector<std::optional<WrittenMoment>> moments;
        std::optional<WrittenMoment> first;
        for (const CsvRow& row : m_sheet.rows)
        {
            if (IsMissing(m_time.In(row)))
            {
                moments.emplace_back();
                continue;
            }
            const std::optional<WrittenMoment> moment = ParseMoment(TextOf(row), shortClock);
            REFUSE_IF(!moment,
                      About(row) + "cannot be read; write all times as 2024-05-01T10:15:30Z, as "
                                   "10:15:30, or in seconds");
            if (!first)
            {
                first = moment;
            }
            REFUSE_IF(moment->date.has_value() != first->date.has_value(),
                      About(row) + "differs from those above; give all a date, or none");
            REFUSE_IF(moment->zoned != first->zoned,
                      About(row) + "differs from those above; give all a time zone, or none");
            moments.push_back(moment);
        }
        return moments;
    }

    /// Stops before the first date that cannot be read so.
    static RowSeconds InOrder(const std::vector<std::optional<WrittenMoment>>& moments,
                              const std::string& order)
    {
        RowSeconds seconds;
        std::optional<int64_t> firstDay;
        for (const std::optional<WrittenMoment>& moment : moments)
        {
            if (!moment)
            {
                seconds.emplace_back();
                continue;
            }
            const std::optional<int64_t> day = moment->date ? DayNumberOf(*moment->date, order) : 0;
            if (!day)
            {
                break;
            }
            firstDay = firstDay.value_or(*day);
            const auto days = static_cast<double>(*day - *firstDay);
            seconds.emplace_back(days * SECONDS_IN_DAY + moment->clock.value_or(0));
        }
        return seconds;
    }

    std::string Ambiguity(const RowSeconds& one, const RowSeconds& other) const
    {
        const size_t row = std::mismatch(one.begin(), one.end(), other.begin()).first - one.begin();
        const SheetColumn& date = m_times.columns.back();
        return About(m_sheet.rows[row]) + "may have the day or the month first; say which with " +
               ColumnsOption(date.role, date.Stating("dd/mm")) + " or " +
               ColumnsOption(date.role, date.Stating("mm/dd"));
    }

    const Sheet& m_sheet;
    RowTimes& m_times;
    const SheetColumn& m_time;
    bool m_packed;
};

/// The time, and the date if that stands apart from a time of day. Numbers get their unit.
SheetColumns
ChosenTimeColumns(const Sheet& sheet)
{
    SheetColumns dates;
    SheetColumns others;
    for (const SheetColumn& column : PossibleTimeColumns(sheet))
    {
        const bool ofDates = column.role != "time" && HoldsDatesAlone(sheet, column);
        if (!IsMissing(FirstValueIn(sheet, column)))
        {
            (ofDates ? dates : others).push_back(column);
        }
    }
    const std::optional<SheetColumn> time =
        ChosenFor("time", sheet, others.empty() ? dates : others);
    if (!time)
    {
        return {PossibleTimeColumns(sheet).at(0)};
    }
    const std::string& written = FirstValueIn(sheet, *time);
    const std::string first = StatesPackedClock(sheet, *time) ? WithColons(written) : written;
    const std::optional<WrittenMoment> moment = ParseMoment(first);
    if (!HasAnyOf(first, ":") && (!moment || MadeOf(first, DIGITS)))
    {
        SheetColumn numbers = WithUnitOfTime(sheet, *time);
        // Beside a date, 101530 may well be a time of day.
        numbers.unknownUnit |= !others.empty() && !dates.empty() && !numbers.hasUnit &&
                               MadeOf(first, "0123456789.") && ReadNumber(first) != 0.0;
        RefusePossibleClock(sheet, numbers);
        return {numbers};
    }
    const std::optional<SheetColumn> date =
        moment && !moment->date ? ChosenFor("date", sheet, dates) : std::nullopt;
    return date ? SheetColumns{*time, *date} : SheetColumns{*time};
}

} // namespace

SheetColumns
PossibleTimeColumns(const Sheet& sheet)
{
    if (sheet.IsGiven("time") && sheet.Best("time").empty())
    {
        return {};
    }
    SheetColumns columns = sheet.columns;
    boost::remove_erase_if(columns, [](const SheetColumn& column) {
        const bool hinted = column.role.empty() && HasWord(PhraseOf(column.heading), TIME_WORDS);
        return !hinted && !IsOneOf(column.role, "time|date");
    });
    return columns;
}

RowTimes
TimesIn(Sheet& sheet)
{
    RowTimes times{{}, ChosenTimeColumns(sheet)};
    sheet.Assign(times.columns[0]);
    const TimeCells cells(sheet, times);
    const RowSeconds seconds =
        times.columns[0].quantity == Quantity::ELAPSED ? cells.OfNumbers() : cells.OfMoments();
    times.values.resize(seconds.size());
    for (size_t row = 0; row < seconds.size(); ++row)
    {
        try
        {
            if (const std::optional<double>& time = seconds[row])
            {
                times.values[row] = TimeInMission(*time);
            }
        }
        catch (const LimitError& error)
        {
            throw LimitError(cells.About(sheet.rows[row]) + error.what() +
                             (times.origin.empty() ? "" : "; the start is " + times.origin));
        }
    }
    return times;
}

} // namespace ns3::delaysched
