// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_OVERFLOW_WATCH_H
#define DELAY_SCHED_OVERFLOW_WATCH_H

#include "sim/installation.h"

#include "ns3/queue-item.h"

#include <set>

namespace ns3::delaysched
{

/// Warns once if a script's packets keep overflowing a node's queues, and says what fills them.
class OverflowWatch
{
  public:
    explicit OverflowWatch(const Installation& installation);
    OverflowWatch(const OverflowWatch&) = delete;
    OverflowWatch& operator=(const OverflowWatch&) = delete;

    /// Where a device has a queue disc, it is that which drops.
    void ListenToQueueDiscs();

  private:
    struct Overflows
    {
        uint32_t periods = 0; ///< in which there were any, since it last recovered
        Time nextPeriod;
    };

    static void OnMacDrop(OverflowWatch* self,
                          uint32_t node,
                          Ptr<const Packet> packet,
                          Mac8Address neighbour,
                          DropReason reason);
    static void OnQueueDiscDrop(OverflowWatch* self, uint32_t node, Ptr<const QueueDiscItem> item);
    void NoteOverflow(uint32_t node);

    const Installation& m_installation;
    std::vector<Overflows> m_overflows; ///< of each node
    std::set<const Object*> m_queueDiscs;
    bool m_warned = false;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_OVERFLOW_WATCH_H
