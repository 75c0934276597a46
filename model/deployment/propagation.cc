// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/propagation.h"

#include "deployment/tracks.h"
#include "deployment/uncertainty.h"

#include <cmath>
#include <locale>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

constexpr double LIGHT_SPEED = 299792458;
/// Keeps the model on the safe side of the PHY's rounding at a threshold.
constexpr double SLACK_DB = 1e-6;

bool
InWater(const Deployment& deployment)
{
    return deployment.medium == Medium::ACOUSTIC;
}

/// Thorp's absorption in dB/km, with the coefficients that ns-3's UanPropModelThorp has.
double
ThorpAbsorption(double kilohertz)
{
    const double square = kilohertz * kilohertz;
    if (kilohertz < 0.4)
    {
        return 0.002 + 0.11 * kilohertz / (1 + kilohertz) + 0.011 * kilohertz;
    }
    return 0.11 * square / (1 + square) + 44 * square / (4100 + square) + 2.75e-4 * square + 0.003;
}

double
LossDb(const Deployment& deployment, double metres)
{
    // Both formulas diverge at distance 0; source levels are quoted at 1 m.
    metres = std::max(metres, 1.0);
    const double frequency = FrequencyHz(deployment);
    if (InWater(deployment))
    {
        return deployment.interference.spreading * 10 * std::log10(metres) +
               metres / 1000 * ThorpAbsorption(frequency / 1000);
    }
    return std::max(0.0, 20 * std::log10(4 * M_PI * metres * frequency / LIGHT_SPEED));
}

double
SpareDb(const Deployment& deployment, const Path& path)
{
    return SnrDb(deployment, path) - deployment.interference.thresholdDb;
}

bool
OutOfRange(const Deployment& deployment, double metres)
{
    return deployment.interference.model == Interference::Model::RANGE &&
           metres > deployment.interference.range * (1 + 1e-12);
}

/// By the positions, or else by the delay in the table of paths.
double
MetresBetween(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    return deployment.positions.empty()
               ? ToSeconds(deployment.paths.at(sender).at(receiver).delay) * SpeedOf(deployment)
               : Distance(deployment.positions.at(sender), deployment.positions.at(receiver));
}

bool
IsUnlisted(const Deployment& deployment, const Link& pair)
{
    return !deployment.paths.empty() && !deployment.paths[pair.sender][pair.receiver].exists;
}

double
RadiiOf(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    return sender == receiver ? 0 : RadiusOf(deployment, sender) + RadiusOf(deployment, receiver);
}

/// How many metres nearer, and how many farther than stated, the tracks take the two.
std::pair<double, double>
SwingOf(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    // Under the plain rule, neither reach nor gain depends on the distance.
    if (!IsMission(deployment) || deployment.interference.model == Interference::Model::ALL)
    {
        return {0, 0};
    }
    const RelativeMotion motion = RelativeMotionOf(deployment, sender, receiver);
    const double stated = MetresBetween(deployment, sender, receiver);
    return {stated - motion.nearest, motion.farthest - stated};
}

/// The path with the reach and the gain that it would have if it were `farther` metres longer.
Path
Stretched(const Deployment& deployment, uint32_t sender, uint32_t receiver, double farther)
{
    if (farther == 0)
    {
        return PathBetween(deployment, sender, receiver);
    }
    const double stated = MetresBetween(deployment, sender, receiver);
    const double metres = std::max(0.0, stated + farther);
    const bool listed = !deployment.paths.empty();
    Path path = listed ? deployment.paths[sender][receiver]
                       : Path{true, FromSeconds(stated / SpeedOf(deployment))};
    path.exists = path.exists && !OutOfRange(deployment, metres);
    path.spread = SpreadOn(deployment, {sender, receiver});
    if (!listed || !deployment.pathsHaveGains)
    {
        const bool fades = deployment.interference.model == Interference::Model::SINR;
        path.gainDb = fades ? -LossDb(deployment, metres) : 0;
    }
    return path;
}

} // namespace

double
SpeedOf(const Deployment& deployment)
{
    return deployment.speed.value_or(InWater(deployment) ? 1500 : LIGHT_SPEED);
}

double
TxPowerDb(const Deployment& deployment)
{
    return deployment.interference.txPowerDb.value_or(InWater(deployment) ? 190 : 20);
}

double
NoiseDb(const Deployment& deployment)
{
    return deployment.interference.noiseDb.value_or(InWater(deployment) ? 66 : -90);
}

double
SnrDb(const Deployment& deployment, const Path& path)
{
    return TxPowerDb(deployment) + path.gainDb - NoiseDb(deployment);
}

double
FrequencyHz(const Deployment& deployment)
{
    return deployment.interference.frequencyHz.value_or(InWater(deployment) ? 22e3 : 2.4e9);
}

double
FromDb(double decibels)
{
    return std::pow(10, decibels / 10);
}

double
Distance(const Position& a, const Position& b)
{
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) +
                     (a.z - b.z) * (a.z - b.z));
}

Duration
SpreadOn(const Deployment& deployment, const Link& pair)
{
    if (deployment.paths.empty())
    {
        return deployment.spread;
    }
    const Path& path = deployment.paths.at(pair.sender).at(pair.receiver);
    const bool stated = !deployment.statedSpreads.empty() &&
                        deployment.statedSpreads.at(pair.sender).at(pair.receiver);
    return stated || !path.exists || path.spread.count() != 0 ? path.spread : deployment.spread;
}

Duration
TimeToDeliver(const Deployment& deployment, const Link& pair)
{
    const Path path = PathBetween(deployment, pair.sender, pair.receiver);
    return path.delay + path.spread;
}

Duration
LongestSpread(const Deployment& deployment)
{
    Duration longest = deployment.spread;
    for (const std::vector<Path>& row : deployment.paths)
    {
        for (const Path& path : row)
        {
            longest = std::max(longest, path.spread);
        }
    }
    return longest;
}

Path
PathOver(const Deployment& deployment, double metres)
{
    if (OutOfRange(deployment, metres))
    {
        return {false};
    }
    Path path;
    path.delay = FromSeconds(metres / SpeedOf(deployment));
    path.spread = deployment.spread;
    if (deployment.interference.model == Interference::Model::SINR)
    {
        path.gainDb = -LossDb(deployment, metres);
    }
    return path;
}

Path
PathBetween(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    if (sender == receiver)
    {
        return {};
    }
    const Path formula = PathOver(deployment, MetresBetween(deployment, sender, receiver));
    if (deployment.paths.empty())
    {
        return formula;
    }
    Path path = deployment.paths.at(sender).at(receiver);
    path.exists = path.exists && formula.exists;
    path.spread = SpreadOn(deployment, {sender, receiver});
    if (!deployment.pathsHaveGains)
    {
        path.gainDb = formula.gainDb;
    }
    return path;
}

Path
LoudestPath(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    const double nearer = SwingOf(deployment, sender, receiver).first;
    return Stretched(deployment, sender, receiver, -nearer - RadiiOf(deployment, sender, receiver));
}

Path
FaintestPath(const Deployment& deployment, uint32_t sender, uint32_t receiver)
{
    const double farther = SwingOf(deployment, sender, receiver).second;
    return Stretched(deployment, sender, receiver, farther + RadiiOf(deployment, sender, receiver));
}

bool
Decodable(const Deployment& deployment, const Path& path)
{
    return path.exists && SpareDb(deployment, path) > 2 * SLACK_DB;
}

std::pair<int, double>
Promise(const Deployment& deployment, const Link& pair)
{
    if (IsUnlisted(deployment, pair))
    {
        return {0, 0};
    }
    const Path path = FaintestPath(deployment, pair.sender, pair.receiver);
    return path.exists ? std::pair(2, path.gainDb)
                       : std::pair(1, -MetresBetween(deployment, pair.sender, pair.receiver));
}

std::string
WhyUnheard(const Deployment& deployment, const Link& pair)
{
    const std::string way =
        "from '" + deployment.nodes[pair.sender] + "' to '" + deployment.nodes[pair.receiver] + "'";
    const Interference& rule = deployment.interference;
    if (IsUnlisted(deployment, pair))
    {
        return "the channel has no path " + way;
    }
    const Path path = FaintestPath(deployment, pair.sender, pair.receiver);
    const double swing = SwingOf(deployment, pair.sender, pair.receiver).second;
    const double radii = swing + RadiiOf(deployment, pair.sender, pair.receiver);
    const std::string places = swing > 0 ? "tracks" : "uncertain positions";
    const std::string sea = radii > 0 ? "where the " + places + " lie farthest apart, " : "";
    if (!path.exists)
    {
        return sea + "it is " +
               Figures(MetresBetween(deployment, pair.sender, pair.receiver) + radii) + " m " +
               way + ", out of the range of " + Figures(rule.range) + " m";
    }
    return sea + "the gain " + way + " is " + Figures(path.gainDb, 4) +
           " dB, so a source level of " + Figures(TxPowerDb(deployment)) + " dB arrives at " +
           Figures(TxPowerDb(deployment) + path.gainDb, 4) + " dB; noise of " +
           Figures(NoiseDb(deployment)) + " dB and a threshold of " + Figures(rule.thresholdDb) +
           " dB need more than " + Figures(NoiseDb(deployment) + rule.thresholdDb) +
           " dB (the keys tx_power_db, noise_db and threshold_db of interference)";
}

std::string
Figures(double number, int digits)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(digits);
    text << number;
    return text.str();
}

Reception::Reception(const Deployment& deployment, const Link& link)
    : m_deployment(deployment),
      m_link(link),
      m_wanted(FaintestPath(deployment, link.sender, link.receiver)),
      m_bearable(FromDb(m_wanted.gainDb - deployment.interference.thresholdDb - SLACK_DB) -
                 FromDb(NoiseDb(deployment) - TxPowerDb(deployment)))
{
}

Disturbance
Reception::From(uint32_t node, const Path& path) const
{
    if (!path.exists)
    {
        return {};
    }
    const Interference& rule = m_deployment.interference;
    if (rule.model != Interference::Model::SINR || node == m_link.sender ||
        node == m_link.receiver || m_bearable <= 0)
    {
        return {true};
    }
    const bool stealsLock = !rule.idealReceiver && SpareDb(m_deployment, path) > -SLACK_DB;
    const double share = FromDb(path.gainDb) / m_bearable;
    return {stealsLock || share >= 1, share};
}

} // namespace ns3::delaysched
