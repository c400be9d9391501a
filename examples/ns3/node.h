// The port of a Device to ns-3's Wi-Fi PHY, with no MAC above it. It prints every try and every
// arrival, for verdict.py.
#pragma once

#include <iostream>
#include <memory>

#include <ns3/simulator.h>

#include "air.h"

class Node;
struct Sender { // of a flow: a station, or the base station that serves it at the time
    unsigned station;
    bool uplink;
    uint32_t flow;
};
inline std::vector<std::unique_ptr<Node>> nodes;
inline std::multimap<uint32_t, Sender> followers; // the wire, by the flow that they wait for

class Node : public Device {
  public:
    // A grant with no station has an image at one end only. A stand-in plays the other end, from
    // its cell's image.
    bool is_stand_in;
    int64_t clock_ns;
    unsigned index = nodes.size();
    std::vector<char> image;
    Node *base = nullptr;
    Vector place;
    double strays; // how far from that place

    static Node &of(const Sender &sender)
    {
        return sender.uplink ? *nodes[sender.station] : *nodes[sender.station]->base;
    }

    // Five nanoseconds between two slots keep what happens there in order.
    enum Phase { END, MOVE, BEGIN, STRAY, SEND, PHASES };

    template <typename Event> void before(uint64_t slot, Phase phase, Event event)
    {
        Time at = NanoSeconds(clock_ns + slot * (self.slot_time_ns + PHASES) + phase);
        Simulator::Schedule(at - Simulator::Now(), event);
    }

    void run(uint64_t slot, uint64_t slots)
    {
        before(slot, BEGIN, [=] {
            begin_slot(now = slot);
            before(slot, STRAY, [=] { stand_at_worst(); });
            before(slot + 1, END, [=] {
                end_slot();
                for (auto &[number, radio] : radios)
                    air.awake[radio.channel].erase(index);
            });
            if (slot + 1 < slots)
                run(slot + 1, slots);
        });
    }

  private:
    struct Radio {
        std::map<unsigned, Ptr<YansWifiPhy>> phys; // one a channel, since retuning takes ns-3 time
        unsigned channel;
        bool dropped;
    };
    std::map<unsigned, Radio> radios;
    uint64_t now = 0;

    // A station stands at its cell's edge, facing the nearest other cell that uses its channel now.
    void stand_at_worst()
    {
        for (auto &[number, radio] : radios) {
            Vector way(1e30, 0, 0);
            for (unsigned other : air.awake[radio.channel]) {
                Vector to_other = nodes[other]->base->place - place;
                if (to_other.GetLength() > 0 && to_other.GetLength() < way.GetLength())
                    way = to_other;
            }
            double part = std::min(1.0, strays / way.GetLength());
            radio.phys[radio.channel]->GetMobility()->SetPosition(
                place + Vector(way.x * part, way.y * part, way.z * part));
        }
    }

    int action(int listed, uint32_t station, bool moves) const override
    {
        if (!is_stand_in)
            return Device::action(listed, station, moves);
        return station || listed == FBC_SLEEP ? FBC_SLEEP : FBC_SEND + FBC_RECEIVE - listed;
    }

    void tune(unsigned radio, unsigned channel) override
    {
        radios[radio].channel = channel;
        air.awake[channel].insert(index);
        Ptr<YansWifiPhy> &phy = radios[radio].phys[channel];
        if (phy)
            return;
        phy = air.new_phy(channel);
        phy->SetReceiveOkCallback(RxOkCallback(
            [=](Ptr<const WifiPsdu> psdu, RxSignalInfo, WifiTxVector, std::vector<bool>) {
                auto frame = air.frames.find(psdu->GetPayload(0)->GetUid());
                if (frame != air.frames.end() && radios[radio].channel == channel)
                    on_frame(radio, frame->second);
            }));
    }

    void transmit(unsigned radio, const Frame &frame) override
    {
        Ptr<YansWifiPhy> phy = radios[radio].phys[radios[radio].channel];
        auto packet = air.packet(frame.is_ack);
        // A dropped frame takes up the air, but nobody can read it.
        radios[radio].dropped = !frame.is_ack && air.random() < air.drop_rate * air.random.max();
        if (!radios[radio].dropped)
            air.frames.emplace(packet.first->GetPayload(0)->GetUid(), frame);
        Time wait = frame.is_ack ? phy->GetSifs() : NanoSeconds(SEND - BEGIN + air.guard_ns);
        Simulator::Schedule(wait, [=] {
            if (!phy->IsStateTx()) // ns-3 aborts if the last frame has overrun this far
                phy->Send(packet.first, packet.second);
        });
    }

    void tried(unsigned radio, const Frame &frame, bool acknowledged) override
    {
        const char *fate = acknowledged ? "through" : radios[radio].dropped ? "dropped" : "lost";
        Vector at = radios[radio].phys[radios[radio].channel]->GetMobility()->GetPosition();
        std::cout << fate << ' ' << now << ' ' << frame.flow << ' ' << frame.message << ' '
                  << index << ' ' << radios[radio].channel << ' '
                  << at.x << ' ' << at.y << ' ' << at.z << '\n';
    }

    void deliver(uint32_t flow, uint64_t message) override
    {
        std::cout << "arrived " << now << ' ' << flow << ' ' << message << '\n';
        for (auto [wire, end] = followers.equal_range(flow); wire != end; ++wire)
            of(wire->second).take_input(wire->second.flow, message);
    }
};
