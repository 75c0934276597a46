// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TURNS_OWED_H
#define DELAY_SCHED_TURNS_OWED_H

#include "ns3/delay-sched-plan.h"
#include "ns3/nstime.h"

#include <map>
#include <vector>

namespace ns3::delaysched
{

/**
 * A change of plan cuts a round short. If each plan began with its first turn, the same links would
 * pay for that every time. This keeps their accounts, so that the next plan can begin with
 * those that are owed most.
 */
class TurnsOwed
{
  public:
    /// The timetable has run between these times, from the start of its first round.
    void Book(const Deployment& deployment,
              const Timetable& timetable,
              const Time& from,
              const Time& until);
    /// Of the links that have turns in the timetable.
    bool IsAnyBehind(const Deployment& deployment, const Timetable& timetable) const;
    /// The entries with which it may begin, the fairest first; all if no link is behind.
    std::vector<size_t> FairFirstTurns(const Deployment& deployment,
                                       const Timetable& timetable) const;

  private:
    /// The sender and the receivers, which outlast a link's index.
    using LinkKey = std::pair<uint32_t, std::vector<uint32_t>>;

    struct Account
    {
        double due = 0; ///< turns, by its share of all that were had
        double had = 0;
    };

    static LinkKey KeyOf(const Deployment& deployment, uint32_t link);
    Account AccountOf(const Deployment& deployment, uint32_t link) const;

    std::map<LinkKey, Account> m_accounts;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TURNS_OWED_H
