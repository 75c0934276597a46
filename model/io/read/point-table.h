// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_POINT_TABLE_H
#define DELAY_SCHED_POINT_TABLE_H

#include "io/read/sheet-layout.h"

namespace ns3::delaysched
{

/// How many of a map's lines and tracks a warning names.
constexpr size_t MOST_SKIPPED_SHOWN = 5;

/// A row per point of a map format: its two coordinates, and whatever else the file says of it.
struct PointTable
{
    SheetLayout layout{{0, {"longitude", "latitude"}}, {}};
    std::string height{}; ///< the heading of the format's own height, which a point may lack

    void Add(const std::string& east, const std::string& north)
    {
        layout.rows.push_back({layout.rows.size() + 1, {east, north}});
    }

    /// Puts the value under this heading, in the last row.
    void Set(const std::string& heading, const std::string& value)
    {
        Strings& headings = layout.header.fields;
        const size_t index =
            std::find(headings.begin() + 2, headings.end(), heading) - headings.begin();
        RequireAtMost(index, MOST_HEADINGS, "properties");
        if (index == headings.size())
        {
            headings.push_back(heading);
        }
        layout.rows.back().fields.resize(headings.size());
        layout.rows.back().fields[index] = Trimmed(value);
    }
};

PointTable ReadGeoJson(const InputFile& file);
PointTable ReadGpx(const InputFile& file);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_POINT_TABLE_H
