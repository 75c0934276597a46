// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCENARIO_JSON_H
#define DELAY_SCHED_SCENARIO_JSON_H

#include "io/read/json-reader.h"

namespace ns3::delaysched
{

/// Reads the link form or the deployment form. The files that it names lie beside its own.
Scenario ReadScenarioJson(const InputFile& file, const JsonValue& root);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCENARIO_JSON_H
