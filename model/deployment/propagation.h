// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PROPAGATION_H
#define DELAY_SCHED_PROPAGATION_H

#include "ns3/delay-sched-deployment.h"

namespace ns3::delaysched
{

/// No path of a deployment may lose or gain more.
constexpr double MAX_LOSS_DB = 500;

double SpeedOf(const Deployment& deployment);
double TxPowerDb(const Deployment& deployment);
double NoiseDb(const Deployment& deployment);
double SnrDb(const Deployment& deployment, const Path& path);
double FrequencyHz(const Deployment& deployment);
double FromDb(double decibels);
double Distance(const Position& a, const Position& b);

/// How long echoes last between two different nodes: the path's own time, or else the site's.
Duration SpreadOn(const Deployment& deployment, const Link& pair);

/// From the end of a packet's sending until its receiver has it, after the echoes.
Duration TimeToDeliver(const Deployment& deployment, const Link& pair);

/// No path's echoes last longer.
Duration LongestSpread(const Deployment& deployment);

/// The path that the deployment's formulas give at this distance.
Path PathOver(const Deployment& deployment, double metres);

/// The stated delay and spread, with the reach and the gain of the sea, and the moment of the
/// tracks, in which the two are nearest.
Path LoudestPath(const Deployment& deployment, uint32_t sender, uint32_t receiver);

/// Likewise, where they are farthest apart.
Path FaintestPath(const Deployment& deployment, uint32_t sender, uint32_t receiver);

/// Whether a packet on this path is received when nothing else is on the air.
bool Decodable(const Deployment& deployment, const Path& path);

/// Orders pairs of nodes by how near the receiver comes to hearing the sender.
std::pair<int, double> Promise(const Deployment& deployment, const Link& pair);

/// For a message: the figures by which the receiver fails to hear the sender, in some sea.
std::string WhyUnheard(const Deployment& deployment, const Link& pair);

/// For a message: the number, to this many significant digits at most.
std::string Figures(double number, int digits = 6);

/// How a signal disturbs the reception of another.
struct Disturbance
{
    bool fatal = false; ///< any overlap loses the packet
    double share = 0;   ///< otherwise: the packet is lost when overlapping shares reach 1
};

/// Which signals break a link's packets, in the sea in which these are faintest.
class Reception
{
  public:
    Reception(const Deployment& deployment, const Link& link);

    const Path& Wanted() const
    {
        return m_wanted;
    }

    /// `path` leads from the node to this link's receiver.
    Disturbance From(uint32_t node, const Path& path) const;

  private:
    const Deployment& m_deployment;
    Link m_link;
    Path m_wanted;
    double m_bearable; ///< interference, relative to the sent power
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PROPAGATION_H
