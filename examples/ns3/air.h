// The channels, PHYs and packets of ns-3, set up as the spec's `radio` says.
#pragma once

#include <random>

#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/interference-helper.h>
#include <ns3/nist-error-rate-model.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/wifi-psdu.h>
#include <ns3/yans-wifi-channel.h>
#include <ns3/yans-wifi-phy.h>

#include "device.h"

using namespace ns3;

// What all devices have in common.
inline struct Air {
    std::string phy, data_mode, ack_mode;
    bool on_5ghz;
    int64_t guard_ns;
    unsigned payload_bytes;
    double reach, drop_rate;
    std::mt19937 random;
    std::map<unsigned, Ptr<YansWifiChannel>> channels;
    std::map<unsigned, std::set<unsigned>> awake; // the devices on each channel
    std::map<uint64_t, Frame> frames; // by packet, since a payload may be too small to hold one

    // Each channel is a medium of its own. Within reach a frame arrives at once, at full power.
    Ptr<YansWifiChannel> channel(unsigned number)
    {
        Ptr<YansWifiChannel> &medium = channels[number];
        if (!medium) {
            medium = CreateObject<YansWifiChannel>();
            medium->SetPropagationLossModel(CreateObjectWithAttributes<RangePropagationLossModel>(
                "MaxRange", DoubleValue(reach)));
            medium->SetPropagationDelayModel(
                CreateObjectWithAttributes<ConstantSpeedPropagationDelayModel>(
                    "Speed", DoubleValue(1e30)));
        }
        return medium;
    }

    Ptr<YansWifiPhy> new_phy(unsigned number)
    {
        auto made = CreateObject<YansWifiPhy>();
        made->SetInterferenceHelper(CreateObject<InterferenceHelper>());
        made->SetErrorRateModel(CreateObject<NistErrorRateModel>());
        made->SetChannel(channel(number));
        made->SetMobility(CreateObject<ConstantPositionMobilityModel>());
        made->SetOperatingChannel({on_5ghz ? 36 : 1, 20, band(), 0});
        made->ConfigureStandard(phy == "802.11n" ? WIFI_STANDARD_80211n
                                : on_5ghz        ? WIFI_STANDARD_80211a
                                                 : WIFI_STANDARD_80211g);
        return made;
    }

    WifiPhyBand band() const { return on_5ghz ? WIFI_PHY_BAND_5GHZ : WIFI_PHY_BAND_2_4GHZ; }

    std::pair<Ptr<WifiPsdu>, WifiTxVector> packet(bool is_ack) const
    {
        const unsigned llc_bytes = 8;
        bool is_ht = phy == "802.11n" && !is_ack;
        WifiMacHeader header(is_ack ? WIFI_MAC_CTL_ACK : is_ht ? WIFI_MAC_QOSDATA : WIFI_MAC_DATA);
        return {Create<WifiPsdu>(Create<Packet>(is_ack ? 0 : llc_bytes + payload_bytes), header),
                WifiTxVector(WifiMode(is_ack ? ack_mode : data_mode), 0,
                             is_ht ? WIFI_PREAMBLE_HT_MF : WIFI_PREAMBLE_LONG, 800, 1, 1, 0, 20,
                             false)};
    }
} air;
