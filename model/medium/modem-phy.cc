// SPDX-License-Identifier: GPL-2.0-only

#include "medium/modem-phy.h"

#include "ns3/acoustic-modem-energy-model.h"
#include "ns3/energy-model-helper.h"
#include "ns3/simulator.h"
#include "ns3/uan-net-device.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// EnergySourceContainer, in whichever namespace the release has it.
using Batteries = decltype(std::declval<EnergySourceHelper>().InstallAll());

/// One for each of the node's modems; null if it has another kind of PHY.
std::vector<Ptr<ModemPhy>>
ModemPhysOf(const Ptr<Node>& node)
{
    std::vector<Ptr<ModemPhy>> phys;
    for (uint32_t index = 0; index < node->GetNDevices(); ++index)
    {
        if (const auto modem = DynamicCast<UanNetDevice>(node->GetDevice(index)))
        {
            phys.push_back(DynamicCast<ModemPhy>(modem->GetPhy()));
        }
    }
    return phys;
}

} // namespace

void
ModemPhy::SetEnergyModelCallback(Callback<void, int> changeState)
{
    m_changeState = changeState;
    UanPhyGen::SetEnergyModelCallback(changeState);
}

void
ModemPhy::EnergyDepletionHandler()
{
    Report(true);
}

void
ModemPhy::EnergyRechargeHandler()
{
    Report(false);
}

void
ModemPhy::DoDispose()
{
    m_changeState.Nullify();
    UanPhyGen::DoDispose();
}

void
ModemPhy::Report(bool drained)
{
    if (ModemPhysOf(GetDevice()->GetNode()).size() == 1)
    {
        SetDrained(drained);
    }
    else if (!std::exchange(m_passing, true))
    {
        // The model that reports changes its state only afterwards.
        Simulator::ScheduleNow(&ModemPhy::PassOn, Ptr<ModemPhy>(this), drained);
    }
}

void
ModemPhy::PassOn(bool drained)
{
    m_passing = false;
    const Ptr<Node> node = GetDevice()->GetNode();
    bool found = false;
    for (const Ptr<ModemPhy>& phy : ModemPhysOf(node))
    {
        found = (phy && phy->FollowBattery(node)) || found;
    }
    if (!found)
    {
        SetDrained(drained);
    }
}

/// \return whether that changed anything
bool
ModemPhy::FollowBattery(const Ptr<Node>& node)
{
    const auto batteries = node->GetObject<Batteries>();
    for (uint32_t battery = 0; batteries && battery < batteries->GetN(); ++battery)
    {
        const auto models =
            batteries->Get(battery)->FindDeviceEnergyModels(AcousticModemEnergyModel::GetTypeId());
        for (uint32_t index = 0; index < models.GetN() && !m_changeState.IsNull(); ++index)
        {
            const auto model = DynamicCast<AcousticModemEnergyModel>(models.Get(index));
            if (m_changeState.IsEqual(
                    MakeCallback(&AcousticModemEnergyModel::DeviceEnergyModel::ChangeState,
                                 model)) &&
                m_drained != (model->GetCurrentState() == DISABLED))
            {
                SetDrained(!m_drained);
                return true;
            }
        }
    }
    return false;
}

void
ModemPhy::SetDrained(bool drained)
{
    m_drained = drained;
    if (drained)
    {
        UanPhyGen::EnergyDepletionHandler();
    }
    else
    {
        UanPhyGen::EnergyRechargeHandler();
    }
}

bool
MayDrainWrongModem(const Ptr<Node>& node)
{
    const std::vector<Ptr<ModemPhy>> phys = ModemPhysOf(node);
    return phys.size() > 1 && node->GetObject<Batteries>() &&
           std::any_of(phys.begin(), phys.end(), [](const Ptr<ModemPhy>& phy) { return !phy; });
}

} // namespace ns3::delaysched
