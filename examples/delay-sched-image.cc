// SPDX-License-Identifier: GPL-2.0-only

// A sensor sends an image over three lossy hops, on a modem of 60 bytes, which is too few for IP.

#include "ns3/boolean.h"
#include "ns3/delay-sched-module.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/network-module.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr uint32_t PAYLOAD_BYTES = 60;
/// The header that takes a packet over several hops has four bytes.
constexpr uint32_t PIECE_BYTES = PAYLOAD_BYTES - 4;
constexpr uint16_t IMAGE_PROTOCOL = 1;

struct Reception
{
    std::vector<uint8_t> bytes;
    Time finished;
};

/// 80 by 60 pixels of grey.
std::vector<uint8_t>
TakeImage()
{
    std::vector<uint8_t> pixels;
    for (int row = 0; row < 60; ++row)
    {
        for (int column = 0; column < 80; ++column)
        {
            pixels.push_back(row * column % 256);
        }
    }
    return pixels;
}

PacketSocketAddress
AddressOn(const Ptr<NetDevice>& device)
{
    PacketSocketAddress address;
    address.SetSingleDevice(device->GetIfIndex());
    address.SetProtocol(IMAGE_PROTOCOL);
    return address;
}

Ptr<Socket>
SocketOn(const Ptr<NetDevice>& device)
{
    const Ptr<Socket> socket =
        Socket::CreateSocket(device->GetNode(), PacketSocketFactory::GetTypeId());
    socket->Bind(AddressOn(device));
    return socket;
}

/// The 86 pieces fit the sensor's queue, which holds 100.
void
Send(const std::vector<uint8_t>& image, const Ptr<NetDevice>& from, const Ptr<NetDevice>& to)
{
    PacketSocketAddress destination = AddressOn(from);
    destination.SetPhysicalAddress(to->GetAddress());
    const Ptr<Socket> socket = SocketOn(from);
    for (size_t first = 0; first < image.size(); first += PIECE_BYTES)
    {
        const size_t bytes = std::min<size_t>(PIECE_BYTES, image.size() - first);
        socket->SendTo(Create<Packet>(&image[first], bytes), 0, destination);
    }
    socket->Close();
}

void
Receive(Reception* reception, Ptr<Socket> socket)
{
    const Ptr<Packet> piece = socket->Recv();
    const size_t first = reception->bytes.size();
    reception->bytes.resize(first + piece->GetSize());
    piece->CopyData(&reception->bytes[first], piece->GetSize());
    reception->finished = Simulator::Now();
}

} // namespace

int
main()
{
    NodeContainer nodes;
    nodes.Create(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(900));
    mobility.Install(nodes);
    PacketSocketHelper().Install(nodes);

    delaysched::SolveOptions options;
    options.limits.work = 50;
    delaysched::DelaySchedHelper helper;
    helper.SetSolveOptions(options);
    helper.SetModem(640, PAYLOAD_BYTES);
    helper.SetInterference({delaysched::Interference::Model::RANGE, 1000});
    helper.SetDelivery(0.8);
    helper.SetReliable();
    // On a single route, the pieces then need no numbers of their own.
    helper.SetMacAttribute("InOrder", BooleanValue(true));
    helper.AddFlow(nodes.Get(0), nodes.Get(3));
    const NetDeviceContainer devices = helper.Install(nodes);

    Reception reception;
    const Ptr<Socket> gateway = SocketOn(devices.Get(3));
    gateway->SetRecvCallback(MakeBoundCallback(&Receive, &reception));
    const std::vector<uint8_t> image = TakeImage();
    Send(image, devices.Get(0), devices.Get(3));
    Simulator::Run();

    helper.PrintStatistics(std::cout);
    std::cout << reception.bytes.size() << " bytes arrived in " << reception.finished.GetSeconds()
              << " s; the image is " << (reception.bytes == image ? "whole" : "damaged") << '\n';
    Simulator::Destroy();
}
