// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SITE_READERS_H
#define DELAY_SCHED_SITE_READERS_H

#include "io/read/json-reader.h"

namespace ns3::delaysched
{

/// Reads the link form or the deployment form. The files that it names lie beside its own.
Scenario ReadScenarioJson(const InputFile& file, const JsonValue& root);

/// Sets the deployment's nodes and positions from a table, GeoJSON or GPX.
void ReadPositions(const InputFile& file, Deployment& deployment);

/// Sets the paths, and the nodes if there are none, from a scenario's matrix or the file it names.
void ReadDelays(const InputFile& file, const JsonValue& root, Deployment& deployment);

// Tables with a row per sender and receiver. A row serves both directions if the other has none.

/// Sets the deployment's paths, its deliveries if the table has them, and its nodes if it has none.
void ReadChannel(const InputFile& file, Deployment& deployment);

/// Sets the deployment's deliveries. A pair without a row delivers nothing.
void ReadDeliveries(const InputFile& file, Deployment& deployment);

/// Warns of what no real site has, whatever the format was, or refuses it. `source` is its name.
void CheckPlausibility(const std::string& source, const Deployment& deployment, Reading& reading);

/// The least and the greatest of some values.
struct ValueRange
{
    double least = HUGE_VAL;
    double most = -HUGE_VAL;

    /// \return the value
    double Take(double value)
    {
        least = std::min(least, value);
        most = std::max(most, value);
        return value;
    }

    /// For a note: "; delays 0.4 to 0.9 s", or nothing if there was no value.
    std::string Text(const std::string& what, const std::string& unit) const
    {
        const std::string span = Figures(least, 4) + " to " + Figures(most, 4);
        return least > most ? "" : "; " + what + " " + span + unit;
    }
};

/// A row per point of a map format: its two coordinates, and whatever else the file says of it.
struct PointTable
{
    SheetLayout layout{{0, {"longitude", "latitude"}}, {}};
    std::string height{}; ///< the heading of the format's own height, which a point may lack

    void Add(const std::string& east, const std::string& north)
    {
        RequireAtMost(layout.rows.size() + 1, MAX_NODES, "nodes");
        layout.rows.push_back({layout.rows.size() + 1, {east, north}});
    }

    /// Puts the value under this heading, in the last row.
    void Set(const std::string& heading, const std::string& value)
    {
        Strings& headings = layout.header.fields;
        const size_t index =
            std::find(headings.begin() + 2, headings.end(), heading) - headings.begin();
        RequireAtMost(index, MOST_HEADINGS, "properties");
        headings.resize(std::max(headings.size(), index + 1), heading);
        layout.rows.back().fields.resize(headings.size());
        layout.rows.back().fields[index] = Trimmed(value);
    }
};

PointTable ReadGeoJson(const InputFile& file);
PointTable ReadGpx(const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SITE_READERS_H
