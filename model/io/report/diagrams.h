// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DIAGRAMS_H
#define DELAY_SCHED_DIAGRAMS_H

#include "io/report/figure.h"
#include "io/report/row-styles.h"

#include "ns3/delay-sched-io.h"

namespace ns3::delaysched
{

/// Axes around these places, with one scale for both.
Figure EmptyMap(const std::string& title, const std::vector<Point>& places);

/// Writes the names beside their places, unless they are too many to read.
void NameNodes(const std::vector<std::string>& names,
               const std::vector<Point>& places,
               Figure& map);

/// The nodes from above, and the links that the plan uses.
Figure MapFigure(const Plan& plan, size_t style);

/// The link-by-slot grid.
Figure ScheduleFigure(const Schedule& schedule,
                      const std::vector<std::string>& linkNames,
                      size_t style);

/// When each link sends, for a plan whose grid is too fine to draw, or that has none.
Figure TimetableFigure(const Plan& plan, size_t style);

/// Whether packets of different links are ever under way at once.
bool PacketsCross(const Plan& plan);

/// What each node sends and hears during `window`, in the steady state.
Figure SpaceTimeFigure(const NamedPlan& row, Duration window);

/// Shows one whole period if that is short, and else a few packets that cross the network.
Duration SpaceTimeWindow(const Plan& plan, const Plan* beside);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DIAGRAMS_H
