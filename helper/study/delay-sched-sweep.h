// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SWEEP_H
#define DELAY_SCHED_SWEEP_H

#include "ns3/delay-sched-experiment.h"
#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// A key that takes several values in a sweep. It gets a column of that name.
struct Variation
{
    /**
     * A scenario's key with one value, such as "margin" or "uncertainty.position"; a number of a
     * site that is not read from a file, such as "nodes" or "side"; or "load", "burst", "batch",
     * "clock_error", or a key of the simulated sea such as "actual.position". The values of
     * "uncertainty" and "actual" are "exact", or several keys as in "position=25m+speed=15".
     */
    std::string key;
    std::vector<std::string> values; ///< as on a command line
};

/// Comparisons for every combination of some settings. An empty list keeps the base's setting.
struct Sweep
{
    std::vector<std::pair<std::string, Deployment>> scenarios; ///< with their names
    ComparisonOptions base;              ///< needs a work budget, not a time limit, to repeat
    std::vector<Duration> packets;       ///< times on air
    std::vector<uint32_t> bursts;        ///< of the framed MAC
    std::vector<double> loads;           ///< Poisson, unless the base's traffic is constant
    std::vector<Duration> clockOffsets;  ///< the most by which a clock is off
    std::vector<uint64_t> seeds;         ///< of the solver and of ns-3
    uint32_t shard = 1;                  ///< which consecutive part of the points to run, from 1
    uint32_t shards = 1;                 ///< the number of parts
    unsigned processes = 2;              ///< comparisons at a time
    std::vector<Variation> variations{}; ///< the last one changes from point to point
    /// Further scenarios, as for LoadScenario. Each seed draws its own "field:" or "star:".
    std::vector<std::string> sources{};
    /// Makes a source's deployment, given a point's seed and keys. The default is ReadScenario.
    std::function<Deployment(const std::string& source, const ReadingOptions& point)> read{};
};

/**
 * Writes one CSV row per point and MAC, in a fixed order. If the file holds the start of the same
 * sweep, goes on from there. Forks, as ns-3 has one simulator per process.
 * \param sweep what to run. All its settings are checked before the first run.
 * \param file the path of the CSV
 * \return the file's text
 * \throws Error, also if the file holds anything else
 */
std::string RunSweep(const Sweep& sweep, const std::string& file);

/**
 * \param csv as RunSweep returns it
 * \return the mean over the seeds of each setting and MAC, with 95% confidence intervals, and the
 * rows' notes
 */
std::string SweepToText(const std::string& csv);

/**
 * \param csv as RunSweep returns it
 * \return a sentence for each varied key that changed no result
 */
std::vector<std::string> SweepWarnings(const std::string& csv);

/**
 * \param csv as RunSweep returns it
 * \param provenance what the page records about its making
 * \return a page that plots throughput, gain and latency against each setting that varies
 */
std::string SweepToHtml(const std::string& csv, const Provenance& provenance);

/**
 * \param csv as RunSweep returns it
 * \return one figure against the first varied key, with a panel for each of the other settings
 * \throws InputError if nothing varies
 */
std::string SweepToSvg(const std::string& csv);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_H
