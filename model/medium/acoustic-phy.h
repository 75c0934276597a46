// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ACOUSTIC_PHY_H
#define DELAY_SCHED_ACOUSTIC_PHY_H

#include "medium/parts.h"

#include "ns3/delay-sched-deployment.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-phy.h"

namespace ns3::delaysched
{

/// Whether the user has a say in the PHY, by a factory or by a default.
bool HasUsersAcousticPhy(const Parts& parts);

/// A PHY with the user's settings. The deployment fills in all others but the mode.
Ptr<UanPhy> MakeAcousticPhy(const Deployment& deployment, const Parts& parts);

/**
 * The index of the mode that the user has chosen: the one with the modem's bit rate, or without a
 * modem the first. \throws InputError if the modes given to the helper do not include that rate
 */
std::optional<uint32_t> UsersMode(const Ptr<UanPhy>& phy,
                                  const Deployment& deployment,
                                  const std::optional<Modem>& modem,
                                  const Parts& parts);

/// Whether frames, with up to so much of `echoes`, last otherwise than bytes at a whole bit rate.
bool NeedsFineMode(const Deployment& deployment, Duration echoes);

/**
 * Our mode for the modem, with a band as wide as its bit rate. If it NeedsFineMode, the mode's own
 * bit rate is so high that whole bytes give any time on air.
 */
UanTxMode OwnMode(const Ptr<UanPhy>& phy,
                  const Deployment& deployment,
                  const Modem& modem,
                  Duration echoes = {});

/// What a transducer adds to each signal, by its default.
double RxGainDb();

/// The PHY's power in the mode with this index.
double TxPowerDbOf(const Ptr<UanPhy>& phy, uint32_t mode);

/// The noise as UanPhyGen counts it.
double NoiseInBandDb(UanChannel& channel, const UanTxMode& mode);

/// The model that the PHY's attribute points to, if it has one.
Ptr<Object> ModelOf(const Ptr<UanPhy>& phy, const std::string& attribute);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ACOUSTIC_PHY_H
