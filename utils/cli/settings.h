// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SETTINGS_H
#define DELAY_SCHED_SETTINGS_H

#include "arguments.h"
#include "io/read/given-schedule.h"

namespace ns3::delaysched
{

// From the command line's options to the library's.

using Keys = decltype(ReadingOptions::keys);

/// What --duration says, if the deployment is a mission.
std::optional<Duration> ChosenLengthOf(const Deployment& deployment, const Arguments& arguments);

/// The scenario, with the options that override it, and then the varied keys. Prints its warnings.
Scenario ScenarioOf(const Arguments& arguments,
                    const std::string& source,
                    uint64_t seed,
                    const Keys& varied);
Scenario ScenarioOf(const Arguments& arguments);
/// \throws InputError for the link form
const Deployment& DeploymentOf(const Scenario& scenario, const Arguments& arguments);
/// The schedule in a file, with the options that override it. Prints its warnings.
GivenSchedule GivenScheduleOf(const std::string& path,
                              const Deployment& deployment,
                              const Arguments& arguments);

/// The value of one of two options that mean the same. The first comes first.
std::optional<unsigned> ThreadsOf(const Arguments& arguments,
                                  const std::string& name,
                                  const std::string& synonym);
/// With a progress line, if standard error is a terminal.
Limits LimitsOf(const Arguments& arguments, std::optional<double> defaultSeconds);
/// From here on, Ctrl-C makes the solver return its best.
SolveOptions SolveOptionsOf(const Arguments& arguments,
                            const Deployment& deployment,
                            bool interruptible = true);
SimulationOptions SimulationOptionsOf(const Arguments& arguments, const Deployment& deployment);
ComparisonOptions ComparisonOptionsOf(const Arguments& arguments,
                                      const Deployment& deployment,
                                      bool interruptible = true);
Provenance ProvenanceOf(const Arguments& arguments);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SETTINGS_H
