// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"
#include "io/read/times.h"

namespace ns3::delaysched
{

namespace
{

/// One row of a timetable.
struct TurnRow
{
    const Sheet& sheet;
    const ColumnOfRole& columns;
    const CsvRow& row;
    std::optional<Duration> slot; ///< if the rows count slots

    std::string Cell(const std::string& role) const
    {
        return columns.count(role) > 0 ? columns.at(role).In(row) : "";
    }

    /// Only the start is required. Beside a column of slots, a bare period counts slots too.
    std::optional<Duration> Time(const std::string& role) const
    {
        if (Cell(role).empty() && role != "time" && role != "slot")
        {
            return std::nullopt;
        }
        const SheetColumn& column = columns.at(role);
        const double number = sheet.Number(row, column);
        const bool inSlots = slot && !Sheet::StatesUnit(row, column);
        REFUSE_IF(inSlots && (number != std::floor(number) || role == "length" || role == "end"),
                  sheet.About(row, column) +
                      (role == "slot"
                           ? "is not a whole number"
                           : "could count slots or seconds; give it a unit, as in " + role + "_s"));
        const double seconds = inSlots ? number * ToSeconds(*slot) : number;
        const Duration time = At(LineOf(row) + ": " + role, [&] { return TimeInPeriod(seconds); });
        return inSlots ? *slot * static_cast<int64_t>(number) : time;
    }

    std::vector<uint32_t> Links(const LinkDirectory& directory) const
    {
        const std::string node = Cell("node");
        const auto between = [&] {
            return directory.Between(directory.nodes.IndexOf(node), Cell("destination"));
        };
        REFUSE_IF(Cell("link").empty() && node.empty(), "names no sender");
        std::vector<uint32_t> links =
            Cell("link").empty() ? between() : directory.Named(Cell("link"));
        REFUSE_IF(!Cell("link").empty() && !node.empty() && !Cell("destination").empty() &&
                      between() != links,
                  "the link is not the one from the node to the destination");
        return links;
    }

    WrittenTurn Turn(const LinkDirectory& directory) const
    {
        std::vector<uint32_t> links = At(LineOf(row), [&] { return Links(directory); });
        const Duration start = Time(slot ? "slot" : "time").value();
        const std::optional<Duration> length = Time("length");
        const std::optional<Duration> end = Time("end");
        REFUSE_IF(end && (*end <= start || (length && length != *end - start)),
                  LineOf(row) + ": the end must lie one length after the start");
        return {std::move(links), start, end ? *end - start : length, LineOf(row)};
    }
};

} // namespace

Duration
TimeInPeriod(double seconds)
{
    REFUSE_IF(!(seconds >= 0), "a time must not be negative");
    if (seconds > MAX_PERIOD_SECONDS)
    {
        throw LimitError("a period may last at most " + std::to_string(MAX_PERIOD_SECONDS) + " s");
    }
    return InNanoseconds(seconds);
}

std::optional<WrittenSchedule>
ReadTimetableCsv(const InputFile& file, const Deployment& site)
{
    const std::optional<Sheet> sheet = Sheet::Find(file, {SheetKind::TIMETABLE});
    if (!sheet)
    {
        return std::nullopt;
    }
    WrittenSchedule written;
    written.inSlots = sheet->Best("time").empty();
    const char* start = written.inSlots ? "slot" : "time";
    const auto columns =
        sheet->Only({"node", "destination", "link", start, "length", "end", "period"});
    written.form = "a timetable from " + sheet->Use(columns);
    REFUSE_IF(!written.inSlots && columns.count("period") == 0,
              sheet->atHeader +
                  "the column period_s is missing: the time after which the rows repeat");
    const auto slot =
        written.inSlots ? std::optional(SlotFor(site, sheet->atHeader)) : std::nullopt;
    const LinkDirectory directory(site);
    Duration origin = slot.value_or(Duration{});
    Duration last{};
    for (const CsvRow& row : sheet->rows)
    {
        const TurnRow cells{*sheet, columns, row, slot};
        // The period need stand in one row only.
        const std::optional<Duration> period = cells.Time("period");
        REFUSE_IF(period && written.period && period != written.period,
                  LineOf(row) + ": the period is " + FormatDuration(*period) + " here, but " +
                      FormatDuration(*written.period) + " above");
        REFUSE_IF(period == Duration::zero(),
                  LineOf(row) + ": the period must be longer than zero");
        if (period)
        {
            written.period = period;
        }
        written.turns.push_back(cells.Turn(directory));
        origin = std::min(origin, written.turns.back().start);
        last = std::max(last, written.turns.back().start);
    }
    for (WrittenTurn& turn : written.turns)
    {
        turn.start -= origin;
    }
    if (slot)
    {
        written.form = "a timetable of slots, counted from " + std::to_string(origin / *slot);
        if (!written.period)
        {
            written.form += ", which repeats after its last slot as it has no column 'period'";
            written.period = last - origin + *slot;
        }
    }
    REFUSE_IF(!written.period,
              LineOf(sheet->rows[0]) + ": no value for '" + columns.at("period").heading + "'");
    return written;
}

} // namespace ns3::delaysched
