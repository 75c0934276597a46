// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SCRIPT_WATCH_H
#define DELAY_SCHED_SCRIPT_WATCH_H

#include "sim/installation.h"
#include "sim/overflow-watch.h"

#include "ns3/event-id.h"

#include <set>

namespace ns3::delaysched
{

/**
 * Looks at what a script builds around a network, whenever that may have changed. It mends what
 * would crash or lose packets in silence, and warns once of each thing that it cannot mend.
 */
class ScriptWatch
{
  public:
    /// The result lives until Simulator::Destroy.
    static std::weak_ptr<ScriptWatch> Start(std::shared_ptr<Installation> installation,
                                            const Parts& parts);
    ScriptWatch(std::shared_ptr<Installation> installation, const Parts& parts);

    void SuitTimers();
    void CheckApplications();
    /// Warns unless a new plan follows at this instant.
    void NoteUnplanned(const std::string& call);
    void NoteNewPlan();

  private:
    void Review();
    void ReviewSoon();
    void Advise(const std::string& topic, const std::string& message);
    void OnUse(uint32_t node);
    void CheckMtu(uint32_t node);
    void CheckPhy(uint32_t node);
    void CheckErrorModel();
    void CheckUnplanned();
    void ListenToArp();
    void OnArpDrop(Ptr<const Packet> packet);
    const std::string& NameOf(uint32_t node) const;

    std::shared_ptr<Installation> m_installation;
    Parts m_parts;
    OverflowWatch m_overflows;
    EventId m_review;
    bool m_inUse = false; ///< OnUse is running, and asks for the MTU itself
    std::set<std::string> m_told;
    std::set<const Object*> m_heard; ///< those whose drops we listen to
    std::string m_unplanned;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SCRIPT_WATCH_H
