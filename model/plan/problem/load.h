// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_LOAD_H
#define DELAY_SCHED_PROBLEM_LOAD_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// Poisson sources.
struct OfferedLoad
{
    double load = 0;              ///< time on air created per unit of time; zero for next to none
    std::vector<double> shares{}; ///< as Traffic::shares
    uint32_t batch = 1;           ///< packets that are created at a time
};

/// The options' load, or zero, split as a comparison splits it. \throws InputError
OfferedLoad LoadOf(const Deployment& deployment, const SolveOptions& options);

/// Traffic::shares for sources that create packets in proportion to their weights.
std::vector<double> SharesByWeight(const Deployment& deployment, const SolveOptions& options);

/// \throws Error unless sources can create this load
void CheckLoad(double load);

/// \throws Error unless sources can create this many packets at a time
void CheckBatch(uint32_t batch);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_LOAD_H
