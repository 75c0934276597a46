// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/link-directory.h"
#include "io/read/schedule-forms.h"
#include "io/read/sheet.h"

namespace ns3::delaysched
{

namespace
{

/// Seconds, exactly.
std::string
DecimalSeconds(Duration time)
{
    const int64_t ticks = time / TICK;
    return std::to_string(ticks / std::nano::den) + "." +
           std::to_string(std::nano::den + ticks % std::nano::den).substr(1);
}

class TimetableSheet
{
  public:
    TimetableSheet(const Sheet& sheet, const Deployment& deployment, Reading& reading)
        : m_sheet(sheet),
          m_links(deployment),
          m_columns(sheet.Take({"node", "destination", "link", "time", "length", "end", "period"},
                               reading))
    {
        if (m_columns.count("period") == 0)
        {
            throw InputError(
                sheet.PlaceOfHeader() +
                ": the column period_s is missing: the time after which the rows repeat");
        }
    }

    WrittenSchedule Read() const
    {
        WrittenSchedule written;
        for (const CsvRow& row : m_sheet.Rows())
        {
            // The period need stand in one row only.
            const std::optional<Duration> period = Time(row, "period");
            if (period && written.period && period != written.period)
            {
                throw InputError(m_sheet.PlaceOf(row) + ": the period is " +
                                 FormatDuration(*period) + " here, but " +
                                 FormatDuration(*written.period) + " above");
            }
            if (period == Duration::zero())
            {
                throw InputError(m_sheet.PlaceOf(row) + ": the period must be longer than zero");
            }
            written.period = period ? period : written.period;
            written.turns.push_back(TurnIn(row));
        }
        if (!written.period)
        {
            throw InputError(m_sheet.PlaceOf(m_sheet.Rows()[0]) + ": no value for '" +
                             m_columns.at("period").heading + "'");
        }
        return written;
    }

  private:
    std::string Cell(const CsvRow& row, const std::string& role) const
    {
        return m_columns.count(role) > 0 ? Sheet::Cell(row, m_columns.at(role)) : "";
    }

    Duration RequiredTime(const CsvRow& row, const std::string& role) const
    {
        const double seconds = m_sheet.Number(row, m_columns.at(role));
        return At(m_sheet.PlaceOf(row) + ": " + role, [&] { return TimeInPeriod(seconds); });
    }

    std::optional<Duration> Time(const CsvRow& row, const std::string& role) const
    {
        return Cell(row, role).empty() ? std::nullopt : std::optional(RequiredTime(row, role));
    }

    uint32_t LinkIn(const CsvRow& row) const
    {
        const std::string node = Cell(row, "node");
        const std::string destination = Cell(row, "destination");
        if (Cell(row, "link").empty())
        {
            if (node.empty())
            {
                throw InputError("names no sender");
            }
            return m_links.Between(node, destination);
        }
        const uint32_t link = m_links.Named(Cell(row, "link"));
        if (!node.empty() && !destination.empty() && m_links.Between(node, destination) != link)
        {
            throw InputError("the link is not the one from the node to the destination");
        }
        return link;
    }

    WrittenTurn TurnIn(const CsvRow& row) const
    {
        const std::string place = m_sheet.PlaceOf(row);
        WrittenTurn turn{At(place, [&] { return LinkIn(row); }),
                         RequiredTime(row, "time"),
                         Time(row, "length"),
                         place};
        if (const std::optional<Duration> end = Time(row, "end"))
        {
            if (*end <= turn.start || turn.length.value_or(*end - turn.start) != *end - turn.start)
            {
                throw InputError(place + ": the end must lie one length after the start");
            }
            turn.length = *end - turn.start;
        }
        return turn;
    }

    const Sheet& m_sheet;
    LinkDirectory m_links;
    std::map<std::string, SheetColumn> m_columns;
};

} // namespace

std::optional<WrittenSchedule>
ReadTimetableCsv(const std::string& path,
                 const std::string& text,
                 const Deployment& deployment,
                 Reading& reading)
{
    const std::optional<Sheet> sheet = Sheet::Find(path, text, SheetKind::TIMETABLE, {}, reading);
    return sheet ? std::optional(TimetableSheet(*sheet, deployment, reading).Read()) : std::nullopt;
}

std::string
ToCsv(const Plan& plan)
{
    const Deployment& deployment = plan.deployment;
    const Timetable& timetable = plan.timetable;
    bool withLengths = deployment.shortestPacket || !timetable.lengths.empty();
    std::vector<std::string> destinations;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        withLengths = withLengths || OwnPacketOf(deployment, link);
        const std::string start = deployment.nodes[deployment.links[link].sender] + "->";
        destinations.push_back(CsvText(NameOfLink(deployment, link).substr(start.size())));
    }
    std::string csv =
        std::string("node,time_s,destination,period_s") + (withLengths ? ",length_s\n" : "\n");
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        const auto [start, link] = timetable.entries[entry];
        csv += CsvText(deployment.nodes[deployment.links[link].sender]) + "," +
               DecimalSeconds(start) + "," + destinations[link] + "," +
               DecimalSeconds(timetable.period) +
               (withLengths ? "," + DecimalSeconds(LengthOf(timetable, entry)) : "") + "\n";
    }
    return csv;
}

} // namespace ns3::delaysched
