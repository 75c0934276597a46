// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DELIVERIES_H
#define DELAY_SCHED_DELIVERIES_H

#include "io/read/pair-table.h"

namespace ns3::delaysched
{

/// The roles of the columns that deliveries may come from.
inline const Strings DELIVERY_ROLES{"delivery", "per", "sent", "received", "lost"};

/// The share of packets that each pair of a table delivers.
struct Deliveries
{
    SheetColumns columns;
    PairValues values;
    std::string words; ///< for a note

    /// A pair without a value delivers nothing.
    std::vector<std::vector<double>> Matrix() const;
};

/**
 * From fractions, per cent or counts. A channel table need have none of these, so a column that
 * only may hold them is left out with a warning where it does not fit.
 */
std::optional<Deliveries> DeliveriesOfChannel(const PairTable& table);

/// Sets the deployment's deliveries from a list of pairs or a matrix.
void ReadDeliveries(const InputFile& file, Deployment& site);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DELIVERIES_H
