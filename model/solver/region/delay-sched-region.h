// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_REGION_H
#define DELAY_SCHED_REGION_H

#include "ns3/delay-sched-solver.h"

#include <memory>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// The inequality coefficients . rates <= most, in coprime integers.
struct Facet
{
    std::vector<int64_t> coefficients; ///< one per link
    int64_t most;                      ///< the right-hand side
};

/// A set of achievable rate vectors: a polytope that holds all below each of its points.
struct Region
{
    /// Schedules whose Rates() are the undominated vertices.
    std::vector<Schedule> vertices;
    std::vector<Facet> facets; ///< irredundant, and without rates >= 0
    bool complete = false;     ///< proven to be the network's whole rate region
};

/// How a region is computed.
enum class RegionMethod
{
    AUTO,       ///< through the exact engine
    CYCLES,     ///< the paper's SR-1, or Rk-1 with a maxCycle
    REDUCED,    ///< the paper's SR-2, or Rk-2 with a maxCycle
    INCREMENTAL ///< the paper's Rk-3
};

/// Which region is wanted.
struct RegionOptions
{
    RegionMethod method = RegionMethod::AUTO; ///< the algorithm
    std::optional<uint32_t> maxCycle;         ///< the k of R_k, for the paper's methods
    std::optional<uint32_t> blocklength;      ///< T; default: the least valid one
    std::optional<uint32_t> step;             ///< Q, for CYCLES; default: T
    Limits limits;                            ///< its work budget applies only with `countWork`
    bool countWork = false;                   ///< stop at the work budget, so that a run repeats
};

/// What is known of a rate region that was too large to finish.
struct PartialRegion
{
    /// The schedules reached. What their rates dominate, or time-sharing gives, is achievable.
    std::vector<Schedule> vertices;
    std::vector<Facet> outer; ///< inequalities that hold for the whole region
    /// How far apart the two lie: 1 - gap times any rates that satisfy `outer` are achievable
    /// from `vertices`.
    double gap = 1;
};

/// The LimitError of a region that is unfinished.
class UnfinishedRegion : public LimitError
{
  public:
    /**
     * \param message names the limit
     * \param known what was found before it
     */
    UnfinishedRegion(const std::string& message, PartialRegion known);

    /// \return what was found before the limit
    const PartialRegion& Known() const;

  private:
    std::shared_ptr<const PartialRegion> m_known;
};

/**
 * \param network the links and their collisions
 * \param options the method and the limits
 * \return the rate region, or its part R_k, in exact arithmetic
 * \throws UnfinishedRegion if a limit stops it, and other Errors for its input
 */
Region ComputeRegion(const Network& network, const RegionOptions& options = {});

/**
 * A paper's method, without the hull.
 * \param network the links and their collisions
 * \param options the method and the limits
 * \return schedules among whose rates are all vertices
 */
std::vector<Schedule> RegionCandidates(const Network& network, const RegionOptions& options);

/**
 * \param network the links and their collisions
 * \param frame the slots in a frame, its guard of D* included
 * \param limits when to give up
 * \return what guarded scheduling reaches
 */
Region GuardedRegion(const Network& network, uint32_t frame, const Limits& limits = {});

/**
 * \param network the links and their collisions
 * \param frame the slots in a frame, its guard of D* included
 * \param limits when to give up
 * \return what framed scheduling reaches: each link keeps to one state for a whole frame
 */
Region FramedRegion(const Network& network, uint32_t frame, const Limits& limits = {});

/// Whether a rate vector lies in a region, and the evidence.
struct Achievability
{
    std::optional<Facet> violated;    ///< a facet that excludes it; nothing if it is inside
    std::optional<Schedule> schedule; ///< if it is inside
    /// The least fraction of a wanted rate that the schedule gives. It is below 1 where sharing
    /// time between schedules only approaches a point on the boundary.
    Rational reached;
};

/**
 * \param network the links and their collisions
 * \param region a region of that network
 * \param rates transmissions per slot for each link, none negative
 * \param options for the search of a schedule; its objective and weights are ignored
 * \return whether the region holds the rates, with a schedule or a violated facet
 */
Achievability CheckRates(const Network& network,
                         const Region& region,
                         const std::vector<Rational>& rates,
                         SolveOptions options = {});

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_REGION_H
