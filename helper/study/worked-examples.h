// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WORKED_EXAMPLES_H
#define DELAY_SCHED_WORKED_EXAMPLES_H

#include "ns3/delay-sched-reproduce.h"

#include <sstream>

namespace ns3::delaysched
{

/// Collects the results of one section.
struct Findings
{
    std::string section;
    Limits limits;
    std::vector<Reproduction> results;

    template <typename Expected, typename Computed>
    void Expect(const std::string& item, const Expected& expected, const Computed& computed)
    {
        std::ostringstream known;
        std::ostringstream found;
        known << expected;
        found << computed;
        results.push_back({section, item, known.str(), found.str(), known.str() == found.str()});
    }
};

// The paper's small examples.
void ReproduceLine(Findings& findings);
void ReproduceSimplification(Findings& findings);
void ReproduceHypergraphs(Findings& findings);
void ReproduceSingleCollision(Findings& findings);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WORKED_EXAMPLES_H
