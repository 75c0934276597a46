// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MAP_FORMATS_H
#define DELAY_SCHED_MAP_FORMATS_H

#include "io/read/sheet.h"

namespace ns3::delaysched
{

/// A row per point of a map format: its two coordinates, and whatever else the file says of it.
struct PointTable
{
    SheetLayout layout{{0, {"longitude", "latitude"}}, {}};
    std::string height{}; ///< the heading of the format's own height, which a point may lack
    std::vector<std::string> warnings{};

    void Add(const std::string& east, const std::string& north);
    /// Puts the value under this heading, in the last row.
    void Set(const std::string& heading, const std::string& value);
    Sheet ToSheet(const std::string& path, const std::string& rowWord, Reading& reading);
};

// These throw Errors without the file's name.

void ReadGeoJson(const std::string& text, PointTable& points);
void ReadGpx(const std::string& text, PointTable& points);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MAP_FORMATS_H
