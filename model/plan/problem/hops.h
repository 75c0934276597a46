// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROBLEM_HOPS_H
#define DELAY_SCHED_PROBLEM_HOPS_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// A smaller chance counts as none. It keeps every product and quotient finite.
constexpr double LEAST_CHANCE = 1e-12;

/// What becomes of the packets that are handed to a link.
struct HopOdds
{
    double delivery = 1;  ///< of one transmission; of a multicast, the mean over its receivers
    double mostSends = 1; ///< infinite if a packet is resent until it arrives
    double sends = 1;     ///< per packet, on average
    double arrives = 1;   ///< the fraction of the packets that arrive in the end
};

HopOdds OddsOf(const Deployment& deployment, uint32_t link);

/// What a link does with one packet that is handed to it.
struct HopYield
{
    double transmissions = 1;       ///< resends included
    double survival = 1;            ///< the chance that it arrives; of a multicast, the mean
    std::optional<uint32_t> back{}; ///< the link that brings its acknowledgements, if any can
    bool usable = true;             ///< packets can arrive, and be acknowledged if they must
    double turnsInUse = 1;          ///< the part of its turns in which its window is not full
};

/// A route with a rate that need not be whole.
struct RatedRoute
{
    uint32_t demand;             ///< the flow or, without flows, the link
    std::vector<uint32_t> links; ///< from source to destination
    double launched;             ///< packets that its source creates
};

/// For each link of a completed deployment, if resends meet independent losses.
std::vector<HopYield> YieldsOf(const Deployment& deployment);

/// The same under a timetable, which may lack a turn back, or resend within one spell of losses.
std::vector<HopYield> YieldsUnder(const Deployment& deployment, const Timetable& timetable);

/**
 * The part of a reliable link's turns that its window lets it use, if it has so many from one
 * answer to the next. The window holds all that is sent until the unluckiest packet has arrived.
 */
double PartWithinWindow(const Deployment& deployment, uint32_t link, uint32_t back, double turns);

/// How many times dearer a hop counts when routes are chosen, because its way back is poor.
double HandicapOf(const Deployment& deployment, const HopYield& yield);

/// The time for a signal to go along the link and back, with a turnaround at each end.
double RoundTripSeconds(const Deployment& deployment, uint32_t link);

/// The transmissions on each of the links, for one packet that sets out along them.
std::vector<double> TransmissionsAlong(const std::vector<HopYield>& yields,
                                       const std::vector<uint32_t>& links);

/// The chance that such a packet arrives.
double SurvivalAlong(const std::vector<HopYield>& yields, const std::vector<uint32_t>& links);

/// Each link's transmissions.
std::vector<double> TransmissionsPerLink(const std::vector<HopYield>& yields,
                                         const std::vector<RatedRoute>& routes);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROBLEM_HOPS_H
