// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/track-table.h"

#include "io/read/written-tracks.h"

namespace ns3::delaysched
{

namespace
{

/// Whether a name that recurs in this column is one thing that moved. `best` names the rows.
bool
SurelyNamesTracks(const Sheet& sheet, const SheetColumn& column, const SheetColumn& best)
{
    const std::string heading = Lowered(column.heading);
    const bool ofVehicles = HasPart(heading, {"vehicle", "auv", "uuv", "usv", "asv", "glider"});
    if (column.index != best.index)
    {
        // Beside the nodes' own names, a vehicle is what laid them. A running number is no name.
        const bool isRunningNumber =
            IsOneOf(Lowered(best.heading), "id|index") &&
            all_of(sheet.rows, [&](const CsvRow& row) { return MadeOf(best.In(row), DIGITS); });
        return ofVehicles && (isRunningNumber || !TellsRowsApart(sheet, best));
    }
    if (ofVehicles || column.claim != Claim::DOUBTFUL)
    {
        return true;
    }
    // A log of moorings repeats their site, their ship or their kind.
    return !HasPart(heading, {"site", "location", "vessel"}) && sheet.Cells(column).size() > 1;
}

/// How the names in a column come again.
struct Recurrence
{
    std::optional<size_t> laterRow; ///< the first with an earlier name and another time
    bool moves = false;             ///< a name stands at another time and place
    bool jumps = false;             ///< a name stands at another place, whatever the time
};

Recurrence
RecurrenceIn(const Sheet& sheet,
             const SheetColumn& names,
             const SheetColumns& times,
             const std::vector<Position>& places)
{
    Recurrence found;
    std::map<std::string, size_t> rowOfName;
    for (size_t index = 0; index < sheet.rows.size() && !found.moves; ++index)
    {
        const CsvRow& row = sheet.rows[index];
        if (names.In(row).empty())
        {
            continue;
        }
        const size_t first = rowOfName.emplace(Composed(names.In(row)), index).first->second;
        const bool later = any_of(times, [&](const SheetColumn& time) {
            return time.In(row) != time.In(sheet.rows[first]);
        });
        const bool elsewhere = Distance(places[index], places[first]) != 0;
        if (later && !found.laterRow)
        {
            found.laterRow = index;
        }
        found.moves = later && elsewhere;
        found.jumps |= elsewhere;
    }
    return found;
}

} // namespace

bool
TellsRowsApart(const Sheet& sheet, const SheetColumn& column)
{
    const std::set<std::string> cells = sheet.Cells(column);
    return cells.size() == sheet.rows.size() && cells.count("") == 0;
}

std::optional<SheetColumn>
NamesOfTracks(const Sheet& sheet, const SheetColumn& best, const std::vector<Position>& places)
{
    const SheetColumns times = PossibleTimeColumns(sheet);
    SheetColumns candidates = sheet.columns;
    boost::remove_erase_if(candidates,
                           [&](auto& column) { return column.role != "name" || times.empty(); });
    std::stable_sort(candidates.begin(), candidates.end(), [](auto& a, auto& b) {
        return std::tie(a.claim, a.order) < std::tie(b.claim, b.order);
    });
    std::optional<std::pair<SheetColumn, size_t>> possible;
    for (const SheetColumn& column : candidates)
    {
        const Recurrence found = RecurrenceIn(sheet, column, times, places);
        // As fixed nodes these would be refused; as tracks, the message says more.
        const bool clashes =
            found.jumps && column.index == best.index && column.claim != Claim::DOUBTFUL;
        if (clashes || (found.moves && SurelyNamesTracks(sheet, column, best)))
        {
            return column;
        }
        if (found.laterRow && !possible)
        {
            possible = {column, *found.laterRow};
        }
    }
    if (!possible)
    {
        return std::nullopt;
    }
    const auto& [names, row] = *possible;
    if (sheet.file.reading.asksForTracks)
    {
        return names;
    }
    if (names.claim != Claim::DOUBTFUL || names.index == best.index)
    {
        sheet.file.Warn(sheet.About(sheet.rows[row], names) +
                        "stands at several times, but the nodes are taken as fixed; for tracks, "
                        "give " +
                        ColumnsOption("time", times.back().heading));
    }
    return std::nullopt;
}

void
AddTracks(const Sheet& sheet,
          const std::vector<uint32_t>& nodeOfRow,
          const RowTimes& times,
          const std::vector<Position>& places,
          Deployment& site)
{
    std::vector<bool> moves(site.nodes.size());
    for (size_t row = 0; row < places.size(); ++row)
    {
        const uint32_t node = nodeOfRow[row];
        moves[node] = moves[node] || Distance(places[row], site.positions[node]) != 0;
    }
    for (size_t row = 0; row < places.size(); ++row)
    {
        const uint32_t node = nodeOfRow[row];
        const std::string place = sheet.PlaceOf(sheet.rows[row]);
        const std::optional<Duration>& time = times.values[row];
        REFUSE_IF(!time && moves[node],
                  place + ": '" + site.nodes[node] + "' stands at several places, but has no '" +
                      times.columns[0].heading + "' here");
        if (time)
        {
            AddTrackPoint(site, node, {*time, places[row]}, place, sheet.file.reading);
        }
    }
    for (std::vector<TrackPoint>& track : site.tracks)
    {
        if (track.size() == 1)
        {
            track.clear();
        }
    }
}

} // namespace ns3::delaysched
