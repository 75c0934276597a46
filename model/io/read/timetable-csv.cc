// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/link-directory.h"
#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"

#include <cmath>

namespace ns3::delaysched
{

namespace
{

class TimetableSheet
{
  public:
    TimetableSheet(const Sheet& sheet, const Deployment& deployment, Reading& reading)
        : m_sheet(sheet),
          m_links(deployment),
          m_columns(sheet.Take({"node",
                                "destination",
                                "link",
                                sheet.Best("time").empty() ? "slot" : "time",
                                "length",
                                "end",
                                "period"},
                               reading))
    {
        if (m_columns.count("slot") > 0)
        {
            m_slot = At(sheet.PlaceOfHeader(), [&] { return SlotFor(deployment); });
        }
        else if (m_columns.count("period") == 0)
        {
            sheet.RefuseHeader(
                "the column period_s is missing: the time after which the rows repeat");
        }
    }

    WrittenSchedule Read() const
    {
        WrittenSchedule written;
        Duration first = Duration::max();
        Duration last{};
        for (const CsvRow& row : m_sheet.Rows())
        {
            // The period need stand in one row only.
            const std::optional<Duration> period = Time(row, "period");
            if (period && written.period && period != written.period)
            {
                m_sheet.Refuse(row,
                               "the period is " + FormatDuration(*period) + " here, but " +
                                   FormatDuration(*written.period) + " above");
            }
            if (period == Duration::zero())
            {
                m_sheet.Refuse(row, "the period must be longer than zero");
            }
            written.period = period ? period : written.period;
            first = std::min(first, written.turns.emplace_back(TurnIn(row)).start);
            last = std::max(last, written.turns.back().start);
        }
        written.form = "a timetable from " + Described(m_columns);
        if (m_slot)
        {
            const Duration origin = std::min(first, *m_slot);
            for (WrittenTurn& turn : written.turns)
            {
                turn.start -= origin;
            }
            written.inSlots = true;
            written.form =
                "a timetable of slots, counted from " + std::to_string(origin / *m_slot) +
                (written.period
                     ? ""
                     : ", which repeats after its last slot as it has no column 'period'");
            written.period = written.period.value_or(last - origin + *m_slot);
        }
        if (!written.period)
        {
            m_sheet.Refuse(m_sheet.Rows()[0],
                           "no value for '" + m_columns.at("period").heading + "'");
        }
        return written;
    }

  private:
    std::string Cell(const CsvRow& row, const std::string& role) const
    {
        return m_columns.count(role) > 0 ? Sheet::Cell(row, m_columns.at(role)) : "";
    }

    /// Beside a column of slots, a period without a unit counts slots too.
    Duration RequiredTime(const CsvRow& row, const std::string& role) const
    {
        const SheetColumn& column = m_columns.at(role);
        const double number = m_sheet.Number(row, column);
        const bool inSlots =
            m_slot && !column.hasUnit && !WithoutUnit(Cell(row, role), column.quantity).second;
        if (inSlots && (number != std::floor(number) || role == "length" || role == "end"))
        {
            m_sheet.Refuse(
                row,
                "'" + Cell(row, role) + "' under '" + column.heading + "' " +
                    (role == "slot"
                         ? "is not a whole number"
                         : "could count slots or seconds; give it a unit, as in " + role + "_s"));
        }
        return At(m_sheet.PlaceOf(row) + ": " + role, [&] {
            const Duration time = TimeInPeriod(inSlots ? number * ToSeconds(*m_slot) : number);
            return inSlots ? *m_slot * static_cast<int64_t>(number) : time;
        });
    }

    std::optional<Duration> Time(const CsvRow& row, const std::string& role) const
    {
        return Cell(row, role).empty() ? std::nullopt : std::optional(RequiredTime(row, role));
    }

    std::vector<uint32_t> LinksIn(const CsvRow& row) const
    {
        const std::string node = Cell(row, "node");
        const std::string destination = Cell(row, "destination");
        if (Cell(row, "link").empty())
        {
            if (node.empty())
            {
                throw InputError("names no sender");
            }
            return m_links.Between(m_links.Nodes().IndexOf(node), destination);
        }
        std::vector<uint32_t> links = m_links.Named(Cell(row, "link"));
        if (!node.empty() && !destination.empty() &&
            m_links.Between(m_links.Nodes().IndexOf(node), destination) != links)
        {
            throw InputError("the link is not the one from the node to the destination");
        }
        return links;
    }

    WrittenTurn TurnIn(const CsvRow& row) const
    {
        const std::string place = m_sheet.PlaceOf(row);
        WrittenTurn turn{At(place, [&] { return LinksIn(row); }),
                         RequiredTime(row, m_slot ? "slot" : "time"),
                         Time(row, "length"),
                         place};
        if (const std::optional<Duration> end = Time(row, "end"))
        {
            if (*end <= turn.start || turn.length.value_or(*end - turn.start) != *end - turn.start)
            {
                m_sheet.Refuse(row, "the end must lie one length after the start");
            }
            turn.length = *end - turn.start;
        }
        return turn;
    }

    const Sheet& m_sheet;
    LinkDirectory m_links;
    std::map<std::string, SheetColumn> m_columns;
    std::optional<Duration> m_slot; ///< if the rows count slots
};

} // namespace

Duration
SlotFor(const Deployment& deployment)
{
    if (!deployment.slot)
    {
        throw InputError("counts slots, but does not say how long they are; give --slot");
    }
    return *deployment.slot;
}

Duration
TimeInPeriod(double seconds)
{
    if (!(seconds >= 0))
    {
        throw InputError("a time must not be negative");
    }
    if (seconds > MAX_PERIOD_SECONDS)
    {
        throw LimitError("a period may last at most " + std::to_string(MAX_PERIOD_SECONDS) + " s");
    }
    // Apart from the whole seconds, the nanoseconds suffer no second rounding.
    const double whole = std::floor(seconds);
    return std::chrono::seconds(static_cast<int64_t>(whole)) +
           std::chrono::nanoseconds(std::llround((seconds - whole) * std::nano::den));
}

std::optional<WrittenSchedule>
ReadTimetableCsv(const std::string& path,
                 const std::string& text,
                 const Deployment& deployment,
                 Reading& reading)
{
    const std::optional<Sheet> sheet = Sheet::Find(path, text, SheetKind::TIMETABLE, {}, reading);
    return sheet ? std::optional(TimetableSheet(*sheet, deployment, reading).Read()) : std::nullopt;
}

} // namespace ns3::delaysched
