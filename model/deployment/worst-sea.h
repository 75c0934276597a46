// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WORST_SEA_H
#define DELAY_SCHED_WORST_SEA_H

#include "ns3/delay-sched-deployment.h"

#include <unordered_map>

namespace ns3::delaysched
{

/// For the checker: how far the seas within a deployment's uncertainty shift signals at one node.
class WorstSea
{
  public:
    /// `paths` lead from each node to the listener. They and the deployment must outlive it.
    WorstSea(const Deployment& deployment, uint32_t listener, const std::vector<Path>& paths);

    /// On tracks: where the listener sees a sender as that starts a signal.
    struct Sighting
    {
        Position early; ///< if its clock is as early as it can be
        Position stated;
        Position late;
    };

    Sighting SightingOf(uint32_t sender, Duration time) const;

    /// A signal as its sender starts it.
    struct Departure
    {
        uint32_t sender;
        Duration time;
        const Sighting* sighting; ///< null without tracks
    };

    /// On tracks no two signals are alike, and searching for each one's worst sea is dear.
    enum class Effort
    {
        EXACT,
        QUICK ///< never less, and mostly within microseconds
    };

    /// The most that one signal can be late against another, beyond what the stated sea makes it.
    Duration Lateness(const Departure& lateSignal, const Departure& earlySignal, Effort effort);

    /// No Lateness is greater.
    Duration Widest() const
    {
        return m_widest;
    }

  private:
    double AtTheWorstSpeed(double metres) const;
    double StillLateness(uint32_t late, uint32_t early) const;
    double LatenessOnTracks(const Departure& late, const Departure& early, Effort effort) const;

    const Deployment& m_deployment;
    Uncertainty m_uncertainty;
    uint32_t m_listener;
    const std::vector<Path>& m_paths;
    Duration m_widest{};
    std::unordered_map<uint64_t, double> m_still; ///< StillLateness, for the pairs asked so far
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WORST_SEA_H
