using System.Runtime.InteropServices;
using Lineup.Blocks;
using Lineup.Linear.Simplex;
using Lineup.Rules;

namespace Lineup.Location.Network;

/// <summary>
/// Any location instance as a <see cref="BlockProgram"/> of least cost, after Geoffrion and Graves, "Multicommodity distribution system
/// design by Benders decomposition", with a balance at each site in place of their paths:
/// <code>
/// Σ_site x + unmet = 1                        for each order: a customer's need of a product, or with one source all of them
/// minLoad·y ≤ Σ quantity·x ≤ capacity·y       for each site, as its knapsack
/// Σ_plant most·w − Σ quantity·x = 0           for each site and product, where there are plants
/// Σ most·w ≤ capacity·y                       for each plant as its knapsack, and for each of its products
/// </code>
/// A share w is part of the most that its lane could carry. So the size is O(sites × (needs + plants × products)).
/// </summary>
/// <remarks>The first rows are the orders'. Sites are the first items, and plants follow.</remarks>
internal sealed class NetworkProgram
{
    private const int MostShares = 20_000_000;

    private readonly SupplyNetwork network;
    private readonly LocationInstance instance;
    private readonly SideRows<LocationFact> sideRows;
    private readonly GivenFlows given;
    private readonly List<Need[]> orders = [];

    /// <summary>By customer, with one more for the end: its first order.</summary>
    private readonly int[] firstOrder;

    /// <summary>By site and product: the row of its balance, and the most that could pass.</summary>
    private readonly Dictionary<(int Site, int Product), (int Row, double Most)> balances = [];
    private readonly List<int> rowOfItem = [];
    private readonly List<(int Site, int Product)> inbound = [];
    private readonly List<Entry> entries = [];
    private readonly int outboundShares;
    private readonly int unmetColumns;

    /// <param name="instance">The instance.</param>
    /// <param name="sites">The only sites that may open, if not all may.</param>
    /// <param name="stop">Abandons the building.</param>
    /// <exception cref="InvalidInputException">There are too many pairs to list.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public NetworkProgram(LocationInstance instance, IReadOnlySet<int>? sites = null, CancellationToken stop = default)
    {
        this.instance = instance;
        network = new SupplyNetwork(instance);
        Program = new BlockProgram { MostItems = instance.Rules.MaxSites };
        sideRows = new SideRows<LocationFact>(instance.ParsedRules, Program.AddRow);
        firstOrder = new int[instance.Customers.Length + 1];
        AddOrders();
        given = new GivenFlows(instance, Program);
        ItemOfSite = new int[instance.Sites.Length];
        for (int site = 0; site < ItemOfSite.Length; site++)
        {
            stop.ThrowIfCancellationRequested();
            ItemOfSite[site] = sites?.Contains(site) == false ? -1 : AddSite(site);
        }

        outboundShares = Program.Shares.Length;
        ItemOfPlant = [.. Enumerable.Range(0, instance.Rules.Plants.Count).Select(AddPlant)];
        AddUnmet();
        unmetColumns = Program.Columns.Length;
        sideRows.Finish(Program);
    }

    public BlockProgram Program { get; }

    /// <summary>By row of the sites: its item, or -1 if it cannot open.</summary>
    public int[] ItemOfSite { get; }

    /// <summary>By row of the plants: its item, or -1 if it is excluded.</summary>
    public int[] ItemOfPlant { get; }

    /// <summary>The plan of a solution. What is idle and costs nothing is closed, unless a rule counts it.</summary>
    public LocationPlan ToPlan(BlockSolution solution)
    {
        var plan = new LocationPlanBuilder(network);
        foreach (int item in solution.Items.Where(item => Program.Items[item].Cost > 0 || !Program.EntriesOfItem(item).IsEmpty))
        {
            (Program.Items[item].IsCounted ? plan.Sites : plan.Plants).Add(rowOfItem[item]);
        }

        foreach ((int share, double value) in solution.Shares)
        {
            int origin = OriginOf(share);
            if (share < outboundShares)
            {
                Serve(origin, Program.EntriesOfShare(share)[0].Index, value);
            }
            else
            {
                (int site, int product) = inbound[share - outboundShares];
                plan.Send(origin, site, product, value * Program.Shares[share].Weight);
            }
        }

        foreach ((int column, double value) in solution.Columns.Where(column => column.Index < unmetColumns))
        {
            Serve(-1, Program.EntriesOfColumn(column)[0].Index, value);
        }

        return plan.ToPlan();

        void Serve(int site, int order, double share)
        {
            foreach (Need need in orders[order])
            {
                plan.Serve(site, need with { Quantity = need.Quantity * share });
            }
        }
    }

    /// <summary>Σ quantity × distance of a whole share that serves a customer, and 0 for one from a plant.</summary>
    public double TravelOf(int share) => share >= outboundShares ? 0 : orders[Program.EntriesOfShare(share)[0].Index].Sum(need =>
        need.Quantity * network.Outbound.Find(OriginOf(share), need.Customer, need.Product).GetValueOrDefault().Distance);

    private int OriginOf(int share) => rowOfItem[Program.Knapsacks[Program.Shares[share].Knapsack].Item];

    private void AddOrders()
    {
        for (int customer = 0; customer < instance.Customers.Length; customer++)
        {
            orders.AddRange(instance.Index.NeedsOf(customer).Chunk(instance.Rules.SingleSource ? network.Products : 1));
            firstOrder[customer + 1] = orders.Count;
        }

        orders.ForEach(_ => Program.AddRow(1, 1));
    }

    private int AddSite(int site)
    {
        if (!network.MayOpen(site))
        {
            // A required site that cannot open leaves no plan, as a row that nothing fills does.
            _ = instance.Sites[site].Required ? Program.AddRow(1, 1) : 0;
            return -1;
        }

        sideRows.Count("sites", new LocationFact { Site = site }, 1);
        foreach (LocationFact fact in sideRows.Counts("reach") ? network.ReachOf(site) : [])
        {
            sideRows.Count("reach", fact, 1);
        }

        int item = Program.AddItem(network.FixedCostOf(site), instance.Sites[site].Required, isCounted: true, sideRows.Take(1));
        rowOfItem.Add(site);
        Program.AddKnapsack(item, network.MinLoadOf(site), network.CapacityOf(site));
        bool[] isSupplied = [.. Enumerable.Range(0, network.Products).Select(product => network.IsSupplied(site, product))];
        var lanes = new Lane[network.Products];
        foreach (int customer in network.Outbound.EndsOf(site))
        {
            for (int order = firstOrder[customer]; order < firstOrder[customer + 1]; order++)
            {
                if (CanServe(site, orders[order], isSupplied, lanes))
                {
                    AddShare(site, order, lanes);
                }
            }
        }

        return Program.Shares.Length <= MostShares ? item : throw new InvalidInputException(
            $"The instance has over {MostShares} ways to serve a customer with a product from a site. "
            + "Set maxDistance, or list fewer sites.")
        {
            IsTooLarge = true,
        };
    }

    /// <summary>Whether a site can serve an order. If so, the lanes are those of its needs.</summary>
    private bool CanServe(int site, Need[] order, bool[] isSupplied, Lane[] lanes)
    {
        double load = 0;
        for (int index = 0; index < order.Length; index++)
        {
            Need need = order[index];
            if (!isSupplied[need.Product] || network.Outbound.Find(site, need.Customer, need.Product) is not { } lane
                || lane.Distance > instance.Rules.LongestTrip * (1 + 1e-12) || !given.Allows(site, need))
            {
                return false;
            }

            lanes[index] = lane;
            load += need.Quantity;
        }

        return !instance.Rules.SingleSource || load <= network.CapacityOf(site) * (1 + 1e-12);
    }

    private void AddShare(int site, int order, Lane[] lanes)
    {
        (double cost, double load) = (0, 0);
        entries.Clear();
        entries.Add(new Entry(order, 1));
        for (int index = 0; index < orders[order].Length; index++)
        {
            (int customer, int product, double quantity) = orders[order][index];
            cost += quantity * (instance.Sites[site].UnitCost + lanes[index].Cost);
            load += quantity;
            given.Served.Count((site, customer, product), quantity, entries);
            sideRows.Count(
                "assignments", new LocationFact(site, customer, product, 0, lanes[index].Route, lanes[index].Distance), quantity);
            if (instance.Rules.Plants.Count > 0)
            {
                ref (int Row, double Most) balance =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(balances, (site, product), out bool exists);
                balance = (exists ? balance.Row : Program.AddRow(0, 0), balance.Most + quantity);
                entries.Add(new Entry(balance.Row, -quantity));
            }
        }

        Program.AddShare(cost, load, instance.Rules.SingleSource, sideRows.Take(1, CollectionsMarshal.AsSpan(entries)));
    }

    /// <summary>
    /// A plant has one knapsack, and a row for each product that has a capacity. With no capacity of its own, each is a knapsack.
    /// </summary>
    private int AddPlant(int plant)
    {
        Plant row = instance.Rules.Plants[plant];
        if (row.Excluded)
        {
            return -1;
        }

        (int Product, double UnitCost, double Capacity)[] made =
        [
            .. from product in Enumerable.Range(0, network.Products)
               let supply = network.SupplyOf(plant, product)
               where supply is not null
               select (product, supply.Value.UnitCost, supply.Value.Capacity),
        ];
        double capacity = row.Capacity ?? double.PositiveInfinity;
        bool isShared = made.Length > 1 && capacity < made.Sum(supply => supply.Capacity);
        int[] rows = [.. made.Select(supply => isShared && supply.Capacity < capacity ? Program.AddRow(double.NegativeInfinity, 0) : -1)];
        Entry[] own =
            [.. rows.Zip(made, (at, supply) => new Entry(at, -supply.Capacity)).Where(entry => entry is { Index: >= 0, Value: < 0 })];
        sideRows.Count("plants", new LocationFact { Plant = plant }, 1);
        int item = Program.AddItem(row.FixedCost, row.Required, isCounted: false, sideRows.Take(1, own));
        rowOfItem.Add(plant);
        foreach ((int index, (int product, double unitCost, double most)) in made.Index())
        {
            if (index == 0 || !isShared)
            {
                Program.AddKnapsack(item, 0, isShared ? capacity : Math.Min(capacity, most));
            }

            AddInbound(plant, product, unitCost, Math.Min(capacity, most), rows[index]);
        }

        return item;
    }

    private void AddInbound(int plant, int product, double unitCost, double capacity, int capacityRow)
    {
        foreach (int site in network.Inbound.EndsOf(plant))
        {
            if (balances.TryGetValue((site, product), out (int Row, double Most) balance)
                && network.Inbound.Find(plant, site, product) is { } lane
                && Math.Min(Math.Min(capacity, balance.Most), network.CapacityOf(site)) is > 0 and var most)
            {
                sideRows.Count("inbound", new LocationFact(site, 0, product, plant, lane.Route, lane.Distance), most);
                entries.Clear();
                entries.AddRange(capacityRow < 0 ? [new(balance.Row, most)] : [new(balance.Row, most), new(capacityRow, most)]);
                given.Sent.Count((plant, site, product), most, entries);
                Program.AddShare(most * (unitCost + lane.Cost), most, false, sideRows.Take(1, CollectionsMarshal.AsSpan(entries)));
                inbound.Add((site, product));
            }
        }
    }

    private void AddUnmet()
    {
        foreach ((int row, Need[] order) in orders.Index())
        {
            if (network.UnmetCostOf(order[0].Customer) is { } price && Array.TrueForAll(order, need => given.Allows(-1, need)))
            {
                entries.Clear();
                entries.Add(new Entry(row, 1));
                foreach ((int customer, int product, double quantity) in order)
                {
                    sideRows.Count("unmet", new LocationFact { Customer = customer, Product = product }, quantity);
                    given.Served.Count((-1, customer, product), quantity, entries);
                }

                double cost = price * order.Sum(need => need.Quantity);
                Program.AddColumn(1, cost, instance.Rules.SingleSource, sideRows.Take(1, CollectionsMarshal.AsSpan(entries)));
            }
        }
    }
}
