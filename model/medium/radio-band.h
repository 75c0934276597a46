// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RADIO_BAND_H
#define DELAY_SCHED_RADIO_BAND_H

#include "medium/live-paths.h"

#include "ns3/data-rate.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-value.h"

#include <memory>

namespace ns3::delaysched
{

/**
 * The band of one radio network. It turns frames into signals on the channel, and any signal on the
 * channel into what the network's PHYs take: one density, in units of the noise.
 */
class RadioBand : public SimpleRefCount<RadioBand>
{
  public:
    /// On the user's channel, powers are true ones. `stock` PHYs lock onto any signal.
    RadioBand(std::shared_ptr<LivePaths> paths,
              const Modem& modem,
              const Ptr<SpectrumChannel>& channel,
              bool usersChannel,
              bool stock);

    /// That of the signals on the channel.
    Ptr<const SpectrumModel> Model() const
    {
        return m_model;
    }

    Ptr<SpectrumValue> Noise() const
    {
        return m_noise;
    }

    DataRate Rate() const
    {
        return m_modem.bitRate;
    }

    Time AirTimeOf(const Packet& frame) const;
    /// The rate at which the frame's bytes alone would last as long.
    DataRate RateOf(const Packet& frame) const;

    void Emit(const Ptr<SpectrumPhy>& phy, uint32_t node, const Ptr<Packet>& frame);
    Ptr<SpectrumSignalParameters> Hear(uint32_t node, const Ptr<SpectrumSignalParameters>& signal);

  private:
    void AgreeOnModel(const Ptr<const SpectrumModel>& heard);
    double LevelOf(const SpectrumValue& density) const;

    std::shared_ptr<LivePaths> m_paths;
    Modem m_modem;
    Ptr<SpectrumChannel> m_channel;
    bool m_usersChannel;
    bool m_stock;
    bool m_plain; ///< no overhead, and a whole bit rate
    double m_widthHz;
    double m_power; ///< in units of the noise
    double m_noiseWatts;
    double m_threshold;
    Ptr<SpectrumValue> m_noise;
    Ptr<const SpectrumModel> m_model;
    size_t m_index = 0; ///< of our band in the model
    bool m_agreed;
};

/// One band around the frequency.
Ptr<SpectrumModel> ModelAround(double frequencyHz, double widthHz);

/// What the channel's delay model says; without one, signals take no time.
Time DelayOn(const SpectrumChannel& channel,
             const Ptr<MobilityModel>& from,
             const Ptr<MobilityModel>& to);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RADIO_BAND_H
