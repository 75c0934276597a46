// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EVALUATE_SERVICES_H
#define DELAY_SCHED_EVALUATE_SERVICES_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// What a timetable can carry of one flow, in packets of one length.
struct Service
{
    Duration packet{};     ///< time on air
    int64_t packets = 0;   ///< per period or, where the routes give only that, in proportion
    bool onlyAcks = false; ///< a link back that the user did not list, and need give no share
};

/**
 * A flow's packets fit every turn on its routes. Where a link's turns differ in length, its packets
 * take the length that carries most.
 */
std::vector<Service> ServicesOf(const Deployment& deployment,
                                const std::vector<Route>& routes,
                                const Timetable& timetable);

/// The packets of all routes of each flow.
std::vector<double> RoutedPackets(const std::vector<Route>& routes, size_t flows);

/// Each flow's fraction of the load: by `shares`, or without any as it is served. \throws
/// InputError
std::vector<double> FractionsOfLoad(std::vector<double> shares,
                                    const std::vector<Service>& services);

/// The packets that each flow creates in a period, when the load is split as FractionsOfLoad says.
std::vector<double> RatesAt(double load,
                            const std::vector<double>& shares,
                            const std::vector<Service>& services,
                            Duration period);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EVALUATE_SERVICES_H
