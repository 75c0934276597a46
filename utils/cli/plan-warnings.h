// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PLAN_WARNINGS_H
#define DELAY_SCHED_PLAN_WARNINGS_H

#include "arguments.h"

namespace ns3::delaysched
{

/// Names on standard error the links that no schedule can make work.
void WarnAboutLinks(const Deployment& deployment);

/// Says on standard error what a user would not expect of the solver's answer.
void WarnAbout(const Solution& solution, const Arguments& arguments);
void WarnAbout(const Plan& plan, const Arguments& arguments);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PLAN_WARNINGS_H
