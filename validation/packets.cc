// Sessions on a chain of links, packet by packet, in ns-3. validation/packets.py builds and runs
// it.
//
// Input:  seed, seconds, the number of links and of classes;
//         for each link, its capacity, buffer in seconds and delay;
//         for each class, its first and last link, whether it is TCP, whether it is served first,
//         and its rate, load, mean duration and beta (0 for an exponential law).
// Output: a row of totals for each batch of time and each link or class.
//
// Rates count payload, so each link is faster by its headers.
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>
#include <ns3/point-to-point-module.h>
#include <ns3/traffic-control-module.h>

#include <array>
#include <deque>
#include <iostream>
#include <memory>

using namespace ns3;

namespace {

constexpr uint32_t PAYLOAD = 1448, TCP_FRAME = PAYLOAD + 54, UDP_PADDING = 24;
constexpr int BATCHES = 20;
constexpr double WARM_UP = 20, DROP_BIN = 0.1, BUSY_BIN = 0.25, SATURATED = 0.975;

double batch_length;

// Warm-up goes to a batch of its own, after the others.
int batch_now() {
    double time = Simulator::Now().GetSeconds() - WARM_UP;
    return time < 0 ? BATCHES : std::min(BATCHES, int(time / batch_length));
}

struct LinkTotals {
    double saturated = 0;
    std::array<double, 2> dropping{}, offered{}, dropped{}; // for each band
};

struct Link {
    double capacity, buffer, delay;
    Ipv4Address far_end;
    double bits_in_bin = 0;
    std::array<bool, 2> has_dropped{};
    std::array<LinkTotals, BATCHES + 1> totals;

    double wire_rate() const { return capacity * TCP_FRAME / PAYLOAD; }
    void count_sent(Ptr<const Packet> packet) { bits_in_bin += 8.0 * packet->GetSize(); }

    void end_busy_bin() {
        totals[batch_now()].saturated +=
            bits_in_bin >= SATURATED * wire_rate() * BUSY_BIN ? BUSY_BIN : 0;
        bits_in_bin = 0;
        Simulator::Schedule(Seconds(BUSY_BIN), &Link::end_busy_bin, this);
    }

    void end_drop_bin() {
        for (int band : {0, 1})
            totals[batch_now()].dropping[band] += has_dropped[band] ? DROP_BIN : 0;
        has_dropped = {};
        Simulator::Schedule(Seconds(DROP_BIN), &Link::end_drop_bin, this);
    }
};

void count_admitted(Link *link, int band, Ptr<const QueueDiscItem>) {
    link->totals[batch_now()].offered[band]++;
}

void count_dropped(Link *link, int band, Ptr<const QueueDiscItem>) {
    link->totals[batch_now()].offered[band]++;
    link->totals[batch_now()].dropped[band]++;
    link->has_dropped[band] = true;
}

struct Class {
    int first, last;
    bool is_tcp, is_preferred;
    double rate, load, duration, beta;
    uint16_t port;
    Ptr<UniformRandomVariable> random;
    std::map<uint16_t, std::pair<double, uint32_t>> open; // start and bytes, by the sender's port
    std::array<double, BATCHES + 1> bits{}, seconds{};

    double draw_gap() { return -std::log(random->GetValue()) * rate * duration / load; }
    double draw_duration() {
        double uniform = random->GetValue();
        return beta > 0 ? duration * beta / (1 + beta) * std::pow(uniform, -1 / (1 + beta))
                        : -duration * std::log(uniform);
    }
};

NodeContainer nodes;
std::deque<Link> links;
std::deque<Class> classes;

// A transfer lasts from its first handshake packet until its last byte has arrived.
void accept_transfer(Class *owner, Ptr<Socket> socket, const Address &from) {
    auto [start, bytes] = owner->open.at(InetSocketAddress::ConvertFrom(from).GetPort());
    auto left = std::make_shared<uint32_t>(bytes);
    socket->SetRecvCallback(
        Callback<void, Ptr<Socket>>([=, start = start, bytes = bytes](Ptr<Socket> own) {
            for (Ptr<Packet> packet; *left > 0 && (packet = own->Recv());)
                if ((*left -= packet->GetSize()) == 0) {
                    owner->bits[batch_now()] += 8.0 * bytes;
                    owner->seconds[batch_now()] += Simulator::Now().GetSeconds() - start;
                    own->Close();
                }
        }));
}

void start_transfer(Class *owner, const InetSocketAddress &target) {
    auto bytes = uint32_t(std::min(1e9, 1 + owner->rate * owner->draw_duration() / 8));
    Config::SetDefault("ns3::TcpSocketState::MaxPacingRate",
                       DataRateValue(DataRate(uint64_t(owner->rate))));
    Ptr<Socket> socket =
        Socket::CreateSocket(nodes.Get(owner->first), TcpSocketFactory::GetTypeId());
    Address own;
    socket->Bind();
    socket->GetSockName(own);
    owner->open[InetSocketAddress::ConvertFrom(own).GetPort()] = {Simulator::Now().GetSeconds(),
                                                                  bytes};
    socket->SetConnectCallback(Callback<void, Ptr<Socket>>([bytes](Ptr<Socket> connected) {
                                   connected->Send(Create<Packet>(bytes));
                                   connected->Close();
                               }),
                               MakeNullCallback<void, Ptr<Socket>>());
    socket->Connect(target);
}

void send_datagram(Ptr<Socket> socket, double gap, double end) {
    if (Simulator::Now().GetSeconds() >= end) {
        socket->Close();
        return;
    }
    socket->Send(Create<Packet>(PAYLOAD + UDP_PADDING));
    Simulator::Schedule(Seconds(gap), &send_datagram, socket, gap, end);
}

void start_session(Class *owner) {
    InetSocketAddress target(links[owner->last].far_end, owner->port);
    if (owner->is_tcp) {
        start_transfer(owner, target);
    } else {
        Ptr<Socket> socket =
            Socket::CreateSocket(nodes.Get(owner->first), UdpSocketFactory::GetTypeId());
        socket->Connect(target);
        socket->SetPriority(owner->is_preferred);
        send_datagram(socket, 8.0 * PAYLOAD / owner->rate,
                      Simulator::Now().GetSeconds() + owner->draw_duration());
    }
    Simulator::Schedule(Seconds(owner->draw_gap()), &start_session, owner);
}

void discard(Ptr<Socket> socket) {
    while (socket->Recv())
        continue;
}

void start_class(Class &added, int number) {
    added.port = uint16_t(1000 + number);
    added.random = CreateObject<UniformRandomVariable>();
    added.random->SetStream(number);
    Ptr<Socket> sink = Socket::CreateSocket(nodes.Get(added.last + 1),
                                            added.is_tcp ? TcpSocketFactory::GetTypeId()
                                                         : UdpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), added.port));
    if (added.is_tcp) {
        sink->Listen();
        sink->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address &>(),
                                MakeBoundCallback(&accept_transfer, &added));
    } else {
        sink->SetRecvCallback(MakeCallback(&discard));
    }
    Simulator::Schedule(Seconds(added.draw_gap()), &start_session, &added);
}

// Two drop-tail bands in strict priority, each with the whole buffer.
void build_link(Link &link, int number, Ipv4AddressHelper &addresses) {
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", DataRateValue(DataRate(uint64_t(link.wire_rate()))));
    wire.SetChannelAttribute("Delay", TimeValue(Seconds(link.delay)));
    wire.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("1p"));
    NetDeviceContainer devices = wire.Install(nodes.Get(number), nodes.Get(number + 1));
    TrafficControlHelper control;
    uint16_t root = control.SetRootQueueDisc("ns3::PrioQueueDisc", "Priomap",
                                             StringValue("1 0 1 1 1 1 1 1 1 1 1 1 1 1 1 1"));
    QueueSize size(QueueSizeUnit::PACKETS, uint32_t(link.buffer * link.capacity / (8 * PAYLOAD)));
    control.AddChildQueueDiscs(root, control.AddQueueDiscClasses(root, 2, "ns3::QueueDiscClass"),
                               "ns3::FifoQueueDisc", "MaxSize", QueueSizeValue(size));
    Ptr<QueueDisc> queue = control.Install(devices).Get(0);
    for (int band : {0, 1}) {
        Ptr<QueueDisc> fifo = queue->GetQueueDiscClass(band)->GetQueueDisc();
        fifo->TraceConnectWithoutContext("Enqueue",
                                         MakeBoundCallback(&count_admitted, &link, band));
        fifo->TraceConnectWithoutContext("Drop", MakeBoundCallback(&count_dropped, &link, band));
    }
    devices.Get(0)->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Link::count_sent, &link));
    link.far_end = addresses.Assign(devices).GetAddress(1);
    addresses.NewNetwork();
    link.end_busy_bin();
    link.end_drop_bin();
}

void configure_tcp() {
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpCubic"));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(PAYLOAD));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", UintegerValue(10));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1 << 30));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 22));
    Config::SetDefault("ns3::TcpSocket::ConnTimeout", TimeValue(Seconds(1)));
    // As in Linux. The default equals the least timeout, so a lone segment would count as lost.
    Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(MilliSeconds(40)));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
    Config::SetDefault("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(1));
    Config::SetDefault("ns3::TcpSocketState::EnablePacing", BooleanValue(true));
    Config::SetDefault("ns3::TcpSocketState::PaceInitialWindow", BooleanValue(true));
}

void print_totals() {
    for (int batch = 0; batch < BATCHES; batch++) {
        for (size_t i = 0; i < links.size(); i++) {
            const LinkTotals &totals = links[i].totals[batch];
            std::cout << "link " << i << ' ' << batch_length << ' ' << totals.saturated;
            for (int band : {0, 1})
                std::cout << ' ' << totals.dropping[band] << ' ' << totals.offered[band] << ' '
                          << totals.dropped[band];
            std::cout << '\n';
        }
        for (size_t i = 0; i < classes.size(); i++)
            std::cout << "class " << i << ' ' << classes[i].bits[batch] << ' '
                      << classes[i].seconds[batch] << '\n';
    }
}

} // namespace

int main() {
    unsigned seed, link_count, class_count;
    double seconds;
    std::cin >> seed >> seconds >> link_count >> class_count;
    links.resize(link_count);
    classes.resize(class_count);
    for (Link &link : links)
        std::cin >> link.capacity >> link.buffer >> link.delay;
    for (Class &each : classes)
        std::cin >> each.first >> each.last >> each.is_tcp >> each.is_preferred >> each.rate >>
            each.load >> each.duration >> each.beta;
    if (!std::cin) {
        std::cerr << "packets: the description of the case is incomplete\n";
        return 1;
    }
    batch_length = seconds / BATCHES;
    RngSeedManager::SetRun(seed);
    configure_tcp();
    nodes.Create(link_count + 1);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    for (unsigned i = 0; i < link_count; i++)
        build_link(links[i], int(i), addresses);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    for (unsigned i = 0; i < class_count; i++)
        start_class(classes[i], int(i));
    Simulator::Stop(Seconds(WARM_UP + seconds));
    Simulator::Run();
    print_totals();
    std::cout.flush();
    std::_Exit(0); // tearing down open sockets takes long, and adds nothing
}
