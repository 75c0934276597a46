// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SWEEP_H
#define DELAY_SCHED_SWEEP_H

#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// Comparisons for every combination of some settings. An empty list keeps the base's setting.
struct Sweep
{
    std::vector<std::pair<std::string, Deployment>> scenarios; ///< with their names
    ComparisonOptions base;             ///< needs a work budget, not a time limit, to repeat
    std::vector<Duration> packets;      ///< times on air
    std::vector<uint32_t> bursts;       ///< of the framed MAC
    std::vector<double> loads;          ///< Poisson, unless the base's traffic is constant
    std::vector<Duration> clockOffsets; ///< the most by which a clock is off
    std::vector<uint64_t> seeds;        ///< of the solver and of ns-3
    uint32_t shard = 1;                 ///< which consecutive part of the points to run, from 1
    uint32_t shards = 1;                ///< the number of parts
    unsigned processes = 2;             ///< comparisons at a time
};

/**
 * Writes one CSV row per point and MAC, in a fixed order. If the file holds the start of the same
 * sweep, goes on from there. Forks, as ns-3 has one simulator per process.
 * \return the file's text. \throws Error, also if the file holds anything else
 */
std::string RunSweep(const Sweep& sweep, const std::string& file);

/// \return the mean over the seeds of each setting and MAC, with 95% confidence intervals
std::string SweepToText(const std::string& csv);

/// \return a page that plots throughput and latency against each setting that varies
std::string SweepToHtml(const std::string& csv, const Provenance& provenance);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_H
