// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DELAYS_H
#define DELAY_SCHED_DELAYS_H

#include "io/read/json-reader.h"
#include "io/read/pair-table.h"

namespace ns3::delaysched
{

// Delays as they were measured: times or distances, one way or there and back, once or many times.

/// What a scenario says of its delays.
struct DelayKeys
{
    explicit DelayKeys(const JsonValue& root);

    std::string unit; ///< of bare numbers, or empty
    Quantity quantity = Quantity::TIME;
    std::optional<bool> roundTrips;
};

/// Gathers a table's delays, in whatever form, and makes paths of them.
class DelayLog
{
  public:
    /// `column` has the table's own unit, if any, and `heading` may speak of round trips.
    DelayLog(const InputFile& file,
             const DelayKeys& keys,
             SheetColumn column,
             const std::string& heading);

    /// With the unit that counts.
    const SheetColumn& Column() const
    {
        return m_column;
    }

    /// `value` is in seconds or metres. `place` is called only for an error.
    void Add(const Link& pair,
             double value,
             bool cellHasUnit,
             const std::function<std::string()>& place);
    void AddAll(const PairTable& table);

    /// A title before line `end` may say what the values are, or only what they were made from.
    void WarnOfTitle(const InputFile& file, size_t end) const;

    /// One way. A matrix gives the `order` of its nodes, since a triangle of zeros is then missing.
    PairValues Medians(uint32_t nodes, const std::vector<uint32_t>& order);

    /// Replaces the paths. Distances still wait for ApplySpeed. `place` names the table.
    void SetPaths(const PairValues& values, const std::string& place, Deployment& site) const;

    /// For a note: "; round trips, halved; delays 0.4 to 0.9 s".
    std::string InWords(const PairValues& values) const;

  private:
    /// How to state the unit.
    std::string UnitCure() const;

    Reading& m_reading;
    SheetColumn m_column;
    bool m_roundTrips;
    bool m_waysStated;
    bool m_ofList = false;
    bool m_cellsHaveUnits = false;
    std::vector<PairSample> m_samples;
};

/// Gives paths that were read as distances their delays, once the speed has its last value.
void ApplySpeed(Deployment& site, Reading& reading);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DELAYS_H
