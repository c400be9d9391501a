// What firmware does with a table image. Base stations and stations run this same code, and it
// knows nothing of ns-3: a port supplies the radio, and calls begin_slot and end_slot.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <set>
#include <vector>

#include "fbc_table.h"

struct Frame {
    uint64_t slot;
    uint32_t party; // the station's id, or the cell's in a grant with no station
    uint32_t flow = 0; // 0 in a frame that carries no message
    uint64_t message = 0;
    uint32_t fragment = 0, fragments = 0;
    bool is_ack = false;
};

class Device {
  public:
    virtual ~Device() = default;

    // The platform says whether a station's flows in one direction share a queue.
    int load(const void *image, size_t size, bool shared_queues)
    {
        if (int fault = fbc_table_open(&table, image, size))
            return fault;
        fbc_table_device(&table, &self);
        shares_queues = shared_queues;
        duties.resize(fbc_table_radios(&table));
        fbc_link link;
        for (unsigned index = 0; fbc_table_link(&table, index, &link) == 0; index++)
            if (link.flow)
                flows[link.flow].link = link;
        return FBC_TABLE_OK;
    }

    // The application sends a message of a flow that is not timed.
    void submit(uint32_t flow, uint64_t message, uint32_t fragments)
    {
        enqueue(flows[flow], message, fragments, now + 1);
    }

    // The application has got, in this slot, one of the messages that a flow waits for.
    void take_input(uint32_t id, uint64_t message)
    {
        Flow &flow = flows[id];
        flow.inputs = message == flow.round ? flow.inputs + 1 : 1;
        flow.round = message;
        if (flow.inputs == flow.link.after)
            enqueue(flow, message, flow.link.size, now + 1 + flow.link.processing);
    }

    // Between two slots, a base station takes over a vehicle, with its queues and their tries.
    void take_over(uint32_t station, Device &previous)
    {
        previous.served.erase(station);
        served.insert(station);
        for (auto &[id, flow] : flows)
            if (flow.link.station == station)
                std::swap(flow, previous.flows[id]);
    }

    void begin_slot(uint64_t slot)
    {
        now = slot;
        for (auto &[id, flow] : flows)
            release_if_due(flow);
        for (unsigned radio = 0; radio < duties.size(); radio++) {
            fbc_task task = fbc_table_task(&table, now % fbc_table_slots(&table), radio);
            uint32_t party = task.station ? task.station : self.id;
            Duty &duty = duties[radio];
            duty = {action(task.action, task.station, task.moves), {now, party}};
            if (duty.action == FBC_SLEEP)
                continue;
            tune(radio, task.channel);
            if (duty.action == FBC_SEND) {
                // An empty grant could stay silent. Filling it makes the air as busy as it can be.
                if (Flow *flow = flow_to_serve(task))
                    take_try(*flow, duty.frame);
                transmit(radio, duty.frame);
            }
        }
    }

    void on_frame(unsigned radio, Frame frame)
    {
        Duty &duty = duties[radio];
        if (frame.party != duty.frame.party || frame.slot != now)
            return; // overheard, or too late for its slot
        if (frame.is_ack) {
            duty.acknowledged = true;
        } else if (duty.action == FBC_RECEIVE) {
            if (frame.flow)
                reassemble(flows[frame.flow], frame);
            frame.is_ack = true;
            transmit(radio, frame);
        }
    }

    void end_slot()
    {
        for (unsigned radio = 0; radio < duties.size(); radio++)
            if (const Duty &duty = duties[radio]; duty.action == FBC_SEND) {
                tried(radio, duty.frame, duty.acknowledged);
                if (duty.frame.flow)
                    settle_try(flows[duty.frame.flow], duty.frame, duty.acknowledged);
            }
    }

    fbc_device self{};

  protected:
    virtual void tune(unsigned radio, unsigned channel) = 0;
    virtual void transmit(unsigned radio, const Frame &frame) = 0;
    virtual void tried(unsigned radio, const Frame &frame, bool acknowledged) = 0;
    virtual void deliver(uint32_t flow, uint64_t message) = 0;

    // Every base station on a route has a vehicle's grants, and only one may use them.
    virtual int action(int listed, uint32_t station, bool moves) const
    {
        return moves && !served.count(station) ? FBC_SLEEP : listed;
    }

  private:
    struct Message {
        uint64_t number;
        uint64_t ready; // the first slot that may carry it
        uint32_t fragments, tries_left;
        std::list<uint32_t> unacknowledged;
    };
    struct Flow {
        fbc_link link;
        std::list<Message> queue;
        uint64_t round = 0;
        uint32_t inputs = 0; // how many of that round's have come
        std::map<uint64_t, std::set<uint32_t>> received;
    };
    struct Duty {
        int action;
        Frame frame;
        bool acknowledged = false;
    };

    void enqueue(Flow &flow, uint64_t number, uint32_t fragments, uint64_t ready)
    {
        flow.queue.push_back({number, ready, fragments, fragments + flow.link.retries, {}});
        for (uint32_t fragment = 0; fragment < fragments; fragment++)
            flow.queue.back().unacknowledged.push_back(fragment);
    }

    void release_if_due(Flow &flow)
    {
        const fbc_link &link = flow.link;
        if (link.timed && !link.after && now % link.period == link.release
            && action(link.action, link.station, link.moves) == FBC_SEND)
            enqueue(flow, now / link.period, link.size, now);
    }

    // Not always the head of the queue, since two radios may carry one flow in the same slot.
    Message *next_message(Flow &flow)
    {
        for (Message &message : flow.queue)
            if (message.ready <= now && message.tries_left)
                return &message;
        return nullptr;
    }

    // The task's own flow or, from a shared queue, the one that has waited longest.
    Flow *flow_to_serve(const fbc_task &task)
    {
        Flow *chosen = nullptr;
        for (auto &[id, flow] : flows) {
            bool shares = shares_queues && task.flow && flow.link.station == task.station;
            Message *message = id == task.flow || shares ? next_message(flow) : nullptr;
            if (message && (!chosen || message->ready < next_message(*chosen)->ready))
                chosen = &flow;
        }
        return chosen;
    }

    void take_try(Flow &flow, Frame &frame)
    {
        Message &message = *next_message(flow);
        frame.flow = flow.link.flow;
        frame.message = message.number;
        frame.fragments = message.fragments;
        frame.fragment = message.unacknowledged.front();
        message.unacknowledged.pop_front();
        message.unacknowledged.push_back(frame.fragment);
        message.tries_left--;
    }

    // A message leaves the queue once it is through, or has had size + retries tries.
    void settle_try(Flow &flow, const Frame &frame, bool acknowledged)
    {
        for (Message &message : flow.queue)
            if (acknowledged && message.number == frame.message)
                message.unacknowledged.remove(frame.fragment);
        flow.queue.remove_if(
            [](const Message &each) { return each.unacknowledged.empty() || !each.tries_left; });
    }

    // A fragment comes twice if its acknowledgement was lost.
    void reassemble(Flow &flow, const Frame &frame)
    {
        std::set<uint32_t> &parts = flow.received[frame.message];
        if (parts.insert(frame.fragment).second && parts.size() == frame.fragments)
            deliver(frame.flow, frame.message);
        if (flow.received.size() > 256) // more than can be under way
            flow.received.erase(flow.received.begin());
    }

    fbc_table table{};
    bool shares_queues = false;
    uint64_t now = 0;
    std::map<uint32_t, Flow> flows;
    std::set<uint32_t> served;
    std::vector<Duty> duties; // one for each radio
};
