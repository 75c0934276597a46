// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SITE_READERS_H
#define DELAY_SCHED_SITE_READERS_H

#include "deployment/propagation.h"
#include "io/read/json-reader.h"

#include "ns3/delay-sched-io.h"

#include <cmath>

namespace ns3::delaysched
{

/// Reads the link form or the deployment form. The files that it names lie relative to `path`.
Scenario ReadScenarioJson(const std::string& path, const JsonValue& root, Reading& reading);

/// Sets the deployment's nodes and positions from a table, GeoJSON or GPX, and notes what it read.
void ReadPositions(const std::string& path,
                   const std::string& text,
                   Deployment& deployment,
                   Reading& reading);

/// Sets the deployment's paths, and its nodes if it has none, from a scenario's `delays`: a matrix,
/// or the name of a file with one.
void ReadDelays(const JsonValue& root,
                const std::string& path,
                Deployment& deployment,
                Reading& reading);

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
        return least > most
                   ? ""
                   : "; " + what + " " + Figures(least, 4) + " to " + Figures(most, 4) + unit;
    }
};

/// Warns of what no real site has, whatever the format was. `source` begins each warning.
void CheckPlausibility(const std::string& source, const Deployment& deployment, Reading& reading);

// Tables with a row per sender and receiver. A row serves both directions if the other has none.

/// Sets the deployment's paths, its deliveries if the table has them, and its nodes if it has none.
void ReadChannel(const std::string& path, Deployment& deployment, Reading& reading);

/// Sets the deployment's deliveries. A pair without a row delivers nothing.
void ReadDeliveries(const std::string& path, Deployment& deployment, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SITE_READERS_H
