// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_COMMANDS_H
#define DELAY_SCHED_COMMANDS_H

#include "arguments.h"

namespace ns3::delaysched
{

// Each returns the exit status, or throws Error.

int SolveCommand(const Arguments& arguments);
int VerifyCommand(const Arguments& arguments);
int SimulateCommand(const Arguments& arguments);
int CompareCommand(const Arguments& arguments);
int SweepCommand(const Arguments& arguments);
int GraphCommand(const Arguments& arguments);
int RegionCommand(const Arguments& arguments);
int ReproduceCommand(const Arguments& arguments);

/// Writes the file that the option names, if it is given.
void SaveIfAsked(const Arguments& arguments,
                 const std::string& option,
                 const std::function<std::string()>& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_COMMANDS_H
