// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_WAYS_BACK_H
#define DELAY_SCHED_WAYS_BACK_H

#include "mac/selective-repeat.h"

#include "ns3/delay-sched-plan.h"

namespace ns3::delaysched
{

/// The turns of a plan that can carry acknowledgements, as every node knows them.
class WaysBack
{
  public:
    /// There are none unless it is reliable. \throws InputError if a hop in use has no turn back
    WaysBack(const Plan& plan, const Modem& modem);

    /// For a packet that starts now, under a plan that began at `start`; nothing without a turn
    /// back.
    std::optional<AnswerTimes> Expect(const Link& pair, const Time& start) const;

  private:
    struct Way
    {
        Time there;
        Time back;
        std::vector<std::pair<Time, bool>> turns; ///< their offsets, and whether each is shared
    };

    Time m_period;
    std::map<std::pair<uint32_t, uint32_t>, Way> m_ways; ///< by the data's sender and receiver
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_WAYS_BACK_H
