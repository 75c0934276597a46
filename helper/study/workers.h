// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WORKERS_H
#define DELAY_SCHED_WORKERS_H

#include <functional>
#include <string>

namespace ns3::delaysched
{

/**
 * Runs `produce` for each index from `first` to before `end` in a process of its own, several at a
 * time, and passes the texts to `consume` in order. A worker's Error is thrown again here.
 * Workers close `privateFile`, so that an orphan cannot keep its lock.
 */
void RunInProcesses(size_t first,
                    size_t end,
                    unsigned processes,
                    int privateFile,
                    const std::function<std::string(size_t)>& produce,
                    const std::function<void(size_t, const std::string&)>& consume);

/// Writes all of the text. \return false on an error, with errno set
bool WriteAll(int file, const std::string& text);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WORKERS_H
