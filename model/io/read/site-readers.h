// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SITE_READERS_H
#define DELAY_SCHED_SITE_READERS_H

#include "io/read/json-reader.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// Reads the link form or the deployment form. The files that it names lie relative to `path`.
Scenario ReadScenarioJson(const std::string& path, const JsonValue& root, Reading& reading);

/// Sets the deployment's nodes and positions from a table, GeoJSON or GPX, and notes what it read.
void ReadPositions(const std::string& path,
                   const std::string& text,
                   Deployment& deployment,
                   Reading& reading);

// Tables with a row per sender and receiver. A row serves both directions if the other has none.

/// Sets the deployment's paths, its deliveries if the table has them, and its nodes if it has none.
void ReadChannel(const std::string& path, Deployment& deployment, Reading& reading);

/// Sets the deployment's deliveries. A pair without a row delivers nothing.
void ReadDeliveries(const std::string& path, Deployment& deployment, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SITE_READERS_H
