// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_CONTACTS_H
#define DELAY_SCHED_CONTACTS_H

#include "deployment/tracks.h"

namespace ns3::delaysched
{

/// On tracks, a pair that nobody asked for by name is a link if it stays in reach this long. A
/// shorter contact may pass between two rounds, and would then starve a max-min plan.
constexpr Duration LEAST_CONTACT = std::chrono::seconds(60);

/**
 * When, in a mission, the receiver hears the sender in every sea; in order. The last round may run
 * past the mission's end, so a contact that has begun by then is followed beyond it.
 */
std::vector<TimeSpan> ContactsOf(const Deployment& mission, const Link& pair);

/// When the links of a completed mission come and go. A link holds while all its receivers hear it.
class Contacts
{
  public:
    explicit Contacts(const Deployment& mission);

    /// The links that hold throughout the span, in order.
    std::vector<uint32_t> LinksDuring(const TimeSpan& span) const;

    /// The whole of the link's contact that holds at that time, if one does.
    std::optional<TimeSpan> Around(uint32_t link, Duration time) const;

    /// The first later time at which a link comes or goes; Duration::max() if there is none.
    Duration NextChangeAfter(Duration time) const;

  private:
    /// For each link, and each of its receivers.
    std::vector<std::vector<std::vector<TimeSpan>>> m_contacts;
    std::vector<Duration> m_changes; ///< in order
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_CONTACTS_H
