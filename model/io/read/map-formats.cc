// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/map-formats.h"

#include "core/stated-limits.h"

#include <algorithm>

namespace ns3::delaysched
{

void
PointTable::Add(const std::string& east, const std::string& north)
{
    RequireAtMost(layout.rows.size() + 1, MAX_NODES, "nodes");
    layout.rows.push_back({layout.rows.size() + 1, {east, north}});
}

void
PointTable::Set(const std::string& heading, const std::string& value)
{
    std::vector<std::string>& headings = layout.header.fields;
    const size_t index =
        std::find(headings.begin() + 2, headings.end(), heading) - headings.begin();
    RequireAtMost(index, MOST_HEADINGS, "properties");
    headings.resize(std::max(headings.size(), index + 1), heading);
    layout.rows.back().fields.resize(headings.size());
    layout.rows.back().fields[index] = Trimmed(value);
}

Sheet
PointTable::ToSheet(const std::string& path, const std::string& rowWord, Reading& reading)
{
    const std::vector<std::string>& headings = layout.header.fields;
    // The geometry comes before any property, and has its sign.
    std::map<std::string, std::string> given = reading.columns;
    for (const std::string& axis : {headings[0], headings[1]})
    {
        given.emplace(axis, axis);
        for (const char* part : {"_minutes", "_seconds", "_hemisphere"})
        {
            given.emplace(axis + part, "");
        }
    }
    const size_t index = std::find(headings.begin(), headings.end(), height) - headings.begin();
    std::vector<std::string> afloat;
    for (CsvRow& row : layout.rows)
    {
        row.fields.resize(headings.size());
        if (!height.empty() && index < headings.size() && row.fields[index].empty())
        {
            row.fields[index] = "0";
            afloat.push_back(path + ": " + rowWord + " " + std::to_string(row.line) +
                             ": has no height, which counts as 0 m");
        }
    }
    WarnOfFirst(afloat, reading);
    for (const std::string& warning : warnings)
    {
        reading.warnings.push_back(path + ": " + warning);
    }
    Sheet sheet(path, std::move(layout), SheetKind::POSITIONS, given, rowWord);
    if (!sheet.IsComplete())
    {
        sheet.RefuseHeader("--columns leaves out one of the points' two coordinates");
    }
    return sheet;
}

} // namespace ns3::delaysched
