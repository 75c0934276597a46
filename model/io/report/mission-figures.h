// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MISSION_FIGURES_H
#define DELAY_SCHED_MISSION_FIGURES_H

#include "io/report/figure.h"
#include "io/report/row-styles.h"

namespace ns3::delaysched
{

/// The tracks from above, as far as the mission goes.
Figure TrackFigure(const Deployment& mission);

/// The utilisation of each plan's phases.
Figure PhaseFigure(const std::vector<NamedPlan>& missions);

/// Nothing unless some run has its throughput over time.
std::optional<Figure> ThroughputOverTimeFigure(const std::vector<RunResult>& runs);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MISSION_FIGURES_H
