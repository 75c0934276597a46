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

    std::optional<int64_t> Rounds() const
    {
        if (Cell("rounds").empty())
        {
            return std::nullopt;
        }
        const double rounds = sheet.Number(row, columns.at("rounds"));
        REFUSE_IF(rounds != std::clamp<double>(std::floor(rounds), 1, MOST_ROUNDS),
                  sheet.About(row, columns.at("rounds")) + "is not a whole number above 0");
        return static_cast<int64_t>(rounds);
    }

    /// A phase without turns has a row that gives none.
    bool HasTurn() const
    {
        return !Cell("time").empty() || !Cell("node").empty() || !Cell("link").empty() ||
               !Cell("destination").empty();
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

/// The rows of a phase need give its period and its rounds only once.
void
TakePeriodAndRounds(const TurnRow& cells, WrittenPhase& phase)
{
    if (const std::optional<Duration> period = cells.Time("period"))
    {
        REFUSE_IF(period == Duration::zero(),
                  LineOf(cells.row) + ": the period must be longer than zero");
        REFUSE_IF(phase.period.count() > 0 && period != phase.period,
                  LineOf(cells.row) + ": the period is " + FormatDuration(*period) + " here, but " +
                      FormatDuration(phase.period) + " above");
        phase.period = *period;
    }
    if (const std::optional<int64_t> rounds = cells.Rounds())
    {
        REFUSE_IF(phase.rounds > 0 && rounds != phase.rounds,
                  LineOf(cells.row) + ": the phase has " + std::to_string(*rounds) +
                      " rounds here, but " + std::to_string(phase.rounds) + " above");
        phase.rounds = *rounds;
    }
}

/// Rows with the same start of their phase belong together. One without goes with the row above.
WrittenSchedule
PhasesInTable(const Sheet& sheet, const Deployment& site)
{
    const auto columns = sheet.Only({"node",
                                     "destination",
                                     "link",
                                     "time",
                                     "length",
                                     "end",
                                     "period",
                                     "phase_start",
                                     "rounds"});
    for (const auto& [role, heading] :
         {std::pair("time", "time_s"), {"period", "period_s"}, {"rounds", "rounds"}})
    {
        REFUSE_IF(columns.count(role) == 0,
                  sheet.atHeader + "the column " + heading + " is missing, which phases need");
    }
    const LinkDirectory directory(site);
    std::map<Duration, WrittenPhase> phases;
    WrittenPhase* phase = nullptr;
    for (const CsvRow& row : sheet.rows)
    {
        const TurnRow cells{sheet, columns, row, std::nullopt};
        if (const std::optional<Duration> start = cells.Time("phase_start"))
        {
            phase = &phases.emplace(*start, WrittenPhase{*start, {}, 0, LineOf(row)}).first->second;
        }
        REFUSE_IF(phase == nullptr,
                  LineOf(row) + ": no value for '" + columns.at("phase_start").heading + "'");
        TakePeriodAndRounds(cells, *phase);
        if (cells.HasTurn())
        {
            phase->turns.push_back(cells.Turn(directory));
        }
    }
    WrittenSchedule written;
    written.form = "phases from " + sheet.Use(columns);
    for (auto& [start, each] : phases)
    {
        REFUSE_IF(each.period.count() == 0 || each.rounds == 0,
                  each.place + ": no value for '" +
                      columns.at(each.rounds == 0 ? "rounds" : "period").heading + "'");
        written.phases.push_back(std::move(each));
    }
    return written;
}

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
    if (!sheet->Best("phase_start").empty())
    {
        return PhasesInTable(*sheet, site);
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
    WrittenPhase round{};
    for (const CsvRow& row : sheet->rows)
    {
        const TurnRow cells{*sheet, columns, row, slot};
        TakePeriodAndRounds(cells, round);
        written.turns.push_back(cells.Turn(directory));
        origin = std::min(origin, written.turns.back().start);
        last = std::max(last, written.turns.back().start);
    }
    if (round.period.count() > 0)
    {
        written.period = round.period;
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
