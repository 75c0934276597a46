// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_GIVEN_MISSION_H
#define DELAY_SCHED_GIVEN_MISSION_H

#include "io/read/schedule-forms.h"

namespace ns3::delaysched
{

// A schedule file may change the length or the uncertainty of a mission, and with them which pairs
// stay in reach for long enough to be links.

/// Completes `changed`. On tracks, links that nobody listed in `site` are found anew.
Deployment CompletedAnew(const Deployment& site, Deployment changed);

/// The mission's length if it states none.
Duration EndOfTracks(Deployment mission);

/// When the last phase ends. \throws Error that names the place, unless they follow each other
Duration EndOfPhases(const std::vector<WrittenPhase>& phases);

/// Gives the mission this length, unless it would lose a link that is listed, or that the phases
/// use.
void SetMissionLength(Duration length, Deployment& mission, std::vector<WrittenPhase>& phases);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_GIVEN_MISSION_H
