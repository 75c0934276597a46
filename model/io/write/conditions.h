// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONDITIONS_H
#define DELAY_SCHED_CONDITIONS_H

#include "ns3/delay-sched-results.h"

namespace ns3::delaysched
{

// What a result holds for, in words.

/// What some runs had in common, beyond what their results record.
struct RunConditions
{
    const Deployment* deployment = nullptr; ///< if it is known
    std::optional<Uncertainty> actual{};    ///< of the simulated sea, if it was not the planned one
    SolveOptions solve{};
};

/// As far as the runs' plans tell them. They refer to the runs.
RunConditions ConditionsOf(const std::vector<RunResult>& runs);

/// "sea", or on radio "site".
const char* NameOfSetting(const Deployment& deployment);

/// "exact", or such as "positions within 25 m, clocks within 2ms".
std::string UncertaintyInWords(const Deployment& deployment);

/// The same, of the sea in which the runs took place. The deployment must be known.
std::string SimulatedUncertaintyInWords(const RunConditions& conditions);

/// Such as "80% arrive; each hop is acknowledged and resent". Empty if links are plain and clean.
std::string LossesInWords(const Deployment& deployment);

/// To open a sentence, such as "In an exact sea". The deployment must be known.
std::string SettingInWords(const RunConditions& conditions);

/// Rounded down, so that a tolerance stays true.
std::string MetresInWords(double metres);

/// How far the nodes may be off, and how to plan for more.
std::string PositionToleranceInWords(const Deployment& deployment, double metres);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONDITIONS_H
