// Builds the network from the script that scenery.py writes, and runs it.
#include <fstream>
#include <iomanip>

#include "node.h"

std::istream &operator>>(std::istream &in, Sender &sender)
{
    return in >> sender.station >> sender.uplink >> sender.flow;
}

void add_device(std::istream &in, bool shared_queues, uint64_t slots)
{
    Node &node = *nodes.emplace_back(std::make_unique<Node>());
    std::string path;
    in >> node.is_stand_in >> node.clock_ns >> node.strays >> std::quoted(path);
    std::ifstream file(path, std::ios::binary);
    node.image.assign(std::istreambuf_iterator<char>(file), {});
    if (int fault = node.load(node.image.data(), node.image.size(), shared_queues)) {
        std::cerr << "fbc_table_open refuses " << path << ", for reason " << fault << '\n';
        std::exit(1);
    }
    node.run(0, slots);
}

void add_move(std::istream &in)
{
    uint64_t slot;
    unsigned device, base;
    Vector to;
    in >> slot >> device >> base >> to.x >> to.y >> to.z;
    Node *node = nodes[device].get(), *next = nodes[base].get();
    node->before(slot, Node::MOVE, [=] {
        node->place = to;
        if (node->self.is_station && node->base != next)
            next->take_over(node->self.id, node->base ? *node->base : *next);
        node->base = next;
    });
}

void add_message(std::istream &in)
{
    uint64_t slot, message;
    Sender sender;
    uint32_t fragments;
    in >> slot >> sender >> message >> fragments;
    // It appears just after its slot has begun, which is the worst time.
    nodes[sender.station]->before(slot, Node::SEND, [=] {
        Node::of(sender).submit(sender.flow, message, fragments);
    });
}

int main()
{
    uint64_t slots;
    unsigned seed;
    bool shared_queues;
    std::cin >> air.phy >> air.on_5ghz >> air.data_mode >> air.ack_mode >> air.guard_ns
        >> air.payload_bytes >> air.reach >> air.drop_rate >> seed >> shared_queues >> slots;
    air.random.seed(seed);
    for (std::string word; std::cin >> word;) {
        if (word == "device") {
            add_device(std::cin, shared_queues, slots);
        } else if (word == "move") {
            add_move(std::cin);
        } else if (word == "message") {
            add_message(std::cin);
        } else {
            uint32_t input;
            Sender follower;
            std::cin >> input >> follower;
            followers.emplace(input, follower);
        }
    }

    // The first line says how much of a slot an exchange takes.
    Time busy = NanoSeconds(air.guard_ns) + MicroSeconds(air.on_5ghz ? 16 : 10);
    for (auto [psdu, vector] : {air.packet(false), air.packet(true)})
        busy += WifiPhy::CalculateTxDuration(psdu, vector, air.band());
    std::cout << busy.GetNanoSeconds() << '\n' << std::setprecision(12);
    Simulator::Run();
    Simulator::Destroy();
}
