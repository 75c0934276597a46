// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MODEM_PHY_H
#define DELAY_SCHED_MODEM_PHY_H

#include "ns3/node.h"
#include "ns3/uan-phy-gen.h"

namespace ns3::delaysched
{

/**
 * ns-3's PHY, under its own TypeId. Every energy model of a node reports an empty or recharged
 * battery to the node's first modem; this passes that on to the modem whose battery it is.
 */
class ModemPhy : public UanPhyGen
{
  public:
    void SetEnergyModelCallback(Callback<void, int> changeState) override;
    void EnergyDepletionHandler() override;
    void EnergyRechargeHandler() override;

  protected:
    void DoDispose() override;

  private:
    void Report(bool drained);
    void PassOn(bool drained);
    bool FollowBattery(const Ptr<Node>& node);
    void SetDrained(bool drained);

    Callback<void, int> m_changeState;
    bool m_drained = false;
    bool m_passing = false;
};

/// Whether the node has a battery and several modems, not all of which have a ModemPhy.
bool MayDrainWrongModem(const Ptr<Node>& node);

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MODEM_PHY_H
