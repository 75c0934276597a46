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

/// Unlike a measured value. Numbers name things where they come first, or are a ship's.
bool
MayHoldNames(const Sheet& sheet, const SheetColumn& column)
{
    const bool mayBeNumbered = column.index == 0 || HasPart(Lowered(column.heading), {"mmsi"});
    return all_of(sheet.rows, [&](const CsvRow& row) {
        const std::string& cell = column.In(row);
        return !IsMissing(cell) && (!ReadNumber(cell) || (mayBeNumbered && MadeOf(cell, DIGITS)));
    });
}

void
WarnOfPossibleTracks(const Sheet& sheet,
                     const SheetColumn& names,
                     size_t row,
                     const std::string& option)
{
    sheet.file.Warn(sheet.About(sheet.rows[row], names) +
                    "stands at several times, but the nodes are taken as fixed; for tracks, give " +
                    option);
}

/// No list of headings knows every word for a vehicle.
void
WarnOfUnknownNames(const Sheet& sheet,
                   const SheetColumns& times,
                   const std::vector<Position>& places)
{
    for (const SheetColumn& column : sheet.columns)
    {
        const bool isTime = any_of(times, [&](auto& time) { return time.index == column.index; });
        if (!column.role.empty() || column.heading.empty() || isTime ||
            !MayHoldNames(sheet, column))
        {
            continue;
        }
        const Recurrence found = RecurrenceIn(sheet, column, times, places);
        if (found.moves && found.laterRow)
        {
            const std::string option = ColumnsOption("name", column.heading);
            WarnOfPossibleTracks(sheet, column, *found.laterRow, option);
            return;
        }
    }
}

} // namespace

bool
TellsRowsApart(const Sheet& sheet, const SheetColumn& column)
{
    const std::set<std::string> cells = sheet.Cells(column);
    return cells.size() == sheet.rows.size() && cells.count("") == 0;
}

std::optional<SheetColumn>
NamesOfTracks(const Sheet& sheet,
              const std::optional<SheetColumn>& best,
              const std::vector<Position>& places)
{
    const SheetColumns times = PossibleTimeColumns(sheet);
    if (times.empty())
    {
        return std::nullopt;
    }
    SheetColumns candidates = sheet.columns;
    boost::remove_erase_if(candidates, [&](auto& column) { return column.role != "name"; });
    std::stable_sort(candidates.begin(), candidates.end(), [](auto& a, auto& b) {
        return std::tie(a.claim, a.order) < std::tie(b.claim, b.order);
    });
    std::optional<std::pair<SheetColumn, size_t>> possible;
    for (const SheetColumn& column : candidates)
    {
        const Recurrence found = RecurrenceIn(sheet, column, times, places);
        // As fixed nodes these would be refused; as tracks, the message says more.
        const bool clashes =
            found.jumps && column.index == best.value().index && column.claim != Claim::DOUBTFUL;
        if (clashes || (found.moves && SurelyNamesTracks(sheet, column, best.value())))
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
        if (!sheet.IsGiven("name"))
        {
            WarnOfUnknownNames(sheet, times, places);
        }
        return std::nullopt;
    }
    const auto& [names, row] = *possible;
    if (sheet.file.reading.asksForTracks)
    {
        return names;
    }
    WarnOfPossibleTracks(sheet, names, row, ColumnsOption("time", times.back().heading));
    return std::nullopt;
}

void
ForgetTimesOfFixedNodes(Sheet& sheet, const SheetColumn& names, const std::vector<Position>& places)
{
    std::map<std::string, size_t> rowOfName;
    std::vector<size_t> firstRows;
    std::set<size_t> moving;
    std::set<size_t> repeated;
    for (size_t row = 0; row < places.size(); ++row)
    {
        const std::string name = Composed(names.In(sheet.rows[row]));
        const size_t first = firstRows.emplace_back(rowOfName.emplace(name, row).first->second);
        if (first < row)
        {
            (Distance(places[row], places[first]) != 0 ? moving : repeated).insert(first);
        }
    }
    const std::set<size_t>& timed = moving.empty() ? repeated : moving;
    for (const SheetColumn& time : PossibleTimeColumns(sheet))
    {
        for (size_t row = 0; row < places.size(); ++row)
        {
            Strings& cells = sheet.rows[row].fields;
            if (timed.count(firstRows[row]) == 0 && time.index < cells.size())
            {
                cells[time.index].clear();
            }
        }
    }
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
