// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_NETWORK_H
#define DELAY_SCHED_NETWORK_H

#include "ns3/delay-sched-types.h"

#include <vector>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// A link in a slot, relative to some other slot.
struct Cell
{
    uint32_t link;  ///< index of the link
    int32_t offset; ///< slots later; negative for earlier
};

/// A link at every offset from first to last.
struct CellRange
{
    uint32_t link; ///< index of the link
    int32_t first; ///< least offset
    int32_t last;  ///< greatest offset
};

/**
 * Links, and the patterns that may not all be active.
 *
 * This is (L, I, D) of Yang, Ma and Liu, "Wireless Network Scheduling with Discrete Propagation
 * Delays: Theorems and Algorithms", except that two links may collide at several offsets.
 */
class Network
{
  public:
    /**
     * Links with no collisions.
     * \param names one for each link
     * \throws Error if two names are the same, or there are too many
     */
    explicit Network(std::vector<std::string> names);

    /**
     * Links named l1, l2, ...
     * \param links how many
     */
    explicit Network(size_t links = 0);

    /**
     * The link, active in slot t, collides when every cell is active in slot t + offset.
     * \param link index of the link that loses its packet
     * \param with the cells that together break it
     */
    void AddCollision(uint32_t link, std::vector<Cell> with);

    /**
     * The link collides with the other one alone, at each offset of the range.
     * \param link index of the link that loses its packet
     * \param with the other link, and its offsets
     */
    void AddCollisions(uint32_t link, const CellRange& with);

    /**
     * Suggests a clique. The bounds check a hint before using it.
     * \param cells cells that all collide with each other
     */
    void AddCliqueHint(std::vector<Cell> cells);

    /// \return the number of links
    uint32_t LinkCount() const;
    /// \return the names of the links
    const std::vector<std::string>& Names() const;

    /**
     * \param link index of the link
     * \return the single interferers of the link
     */
    const std::vector<CellRange>& Pairs(uint32_t link) const;

    /**
     * \param link index of the link
     * \return the sets of two or more cells that only together break the link
     */
    const std::vector<std::vector<Cell>>& Groups(uint32_t link) const;

    /// \return the hints that were added
    const std::vector<std::vector<Cell>>& CliqueHints() const;
    /// \return whether every collision is between two transmissions
    bool IsBinary() const;
    /// \return the paper's character D*, the largest absolute offset
    int32_t Character() const;

  private:
    void RequireCell(const Cell& cell) const;

    std::vector<std::string> m_names;
    std::vector<std::vector<CellRange>> m_pairs;
    std::vector<std::vector<std::vector<Cell>>> m_groups;
    std::vector<std::vector<Cell>> m_hints;
};

/// A periodic schedule: which link is active in which slot.
class Schedule
{
  public:
    /**
     * A schedule in which nothing is active.
     * \param links the number of links
     * \param period in slots
     * \throws Error if the period is below 1, or there are too many cells
     */
    explicit Schedule(uint32_t links = 0, int64_t period = 1);

    /**
     * \param rows one row of '0' and '1' per link
     * \return the schedule that is active at each '1'
     * \throws InputError if the rows are empty, differ in length or hold anything else
     */
    static Schedule FromRows(const std::vector<std::string>& rows);

    /// \return the rows that FromRows reads
    std::vector<std::string> Rows() const;
    /// \return the number of links
    uint32_t LinkCount() const;
    /// \return the period in slots
    int64_t Period() const;

    /**
     * \param link index of the link
     * \param slot any slot, taken modulo the period
     * \return whether the link is active
     */
    bool IsActive(uint32_t link, int64_t slot) const;

    /**
     * Activates or silences the link.
     * \param link index of the link
     * \param slot any slot, taken modulo the period
     * \param active false to silence it
     */
    void Set(uint32_t link, int64_t slot, bool active = true);

    /**
     * \param link index of the link
     * \return the slots of one period in which the link is active, in rising order
     */
    std::vector<int64_t> ActiveSlots(uint32_t link) const;

    /// \return each link's transmissions per period
    std::vector<int64_t> Counts() const;
    /// \return each link's transmissions per slot, whether or not they collide
    std::vector<Rational> Rates() const;
    /// \return the same schedule with its least period
    Schedule Shortened() const;

  private:
    size_t Index(uint32_t link, int64_t slot) const;

    uint32_t m_links;
    int64_t m_period;
    std::string m_cells;
};

/// A transmission that is lost, and one pattern that causes it.
struct Collision
{
    uint32_t link;          ///< the link that loses its packet
    int64_t slot;           ///< its slot in the period
    std::vector<Cell> with; ///< the interferers, with offsets from that slot
};

/**
 * The checker. It shares no code with the solver.
 * \param network the links and their collisions
 * \param schedule one row per link
 * \param most how many collisions to look for
 * \return the first `most` collisions of one period
 * \throws InputError if the sizes differ
 */
std::vector<Collision> FindCollisions(const Network& network,
                                      const Schedule& schedule,
                                      size_t most = SIZE_MAX);

/**
 * \param network the links and their collisions
 * \param schedule one row per link
 * \return the paper's rate vector R_S: transmissions per slot that do not collide
 */
std::vector<Rational> AchievedRates(const Network& network, const Schedule& schedule);

/**
 * \param hops the number of links
 * \param reach a sender disturbs nodes up to so many hops away
 * \return the paper's line network
 */
Network LineNetwork(uint32_t hops, uint32_t reach);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_NETWORK_H
