// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONSOLE_H
#define DELAY_SCHED_CONSOLE_H

#include <atomic>
#include <functional>
#include <string>

namespace ns3::delaysched
{

/// Writes to standard output. \throws InputError if that fails
void Print(const std::string& text);

/// One line on standard error.
void Complain(const std::string& kind, std::string message);
void Warn(const std::string& message);
/// A line for standard error. It waits for the first output, so that an error stays one line.
void Note(const std::string& message);

/// Rewrites one line on standard error; empty unless that is a terminal.
std::function<void(const std::string&)> ProgressPrinter();

/// From now on, the first Ctrl-C only sets the flag below. A later one ends the program.
void CatchInterrupts();
const std::atomic<bool>* InterruptFlag();

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONSOLE_H
