using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

/// <summary>
/// Units, notations and layouts in other words than those of the sample files. Files are parted by " | ", and rows by " / ".
/// </summary>
public class UnitTests
{
    private const string Transport = "settings: problem,transport | sources: id,supply / A,10 / B,20 | destinations: id,demand / X,5 / Y,6 "
        + "| routes: from,to,cost / A,X,1 / A,Y,2 / B,X,3 / B,Y,4 | ";

    private const string Location = "settings: problem,location / maxSites,1 | customers: id,lat,lon / P,50,8 / Q,51,9 | ";
    private const string Boxes = "settings: problem,unification / parameters,length,width / unitCost,1 | ";
    private const string Fleet = "settings: problem,fleet / periods,2027,2028 | products: id / Van | jobs: id / Town "
        + "| production: product,unitCost / Van,100 | capabilities: product,job,units / Van,Town,1 | ";

    [Theory]
    [InlineData(
        Transport + "sources: id,supply_lbs / A,10000 / B,20000 | destinations: id,Demand in kg / X,5 / Y,6", "sources.supply", 4535.9237)]
    [InlineData(Transport + "sources: id,supply / A,1.5 t / B,800 kg | destinations: id,Demand [kg] / X,5 / Y,6", "sources.supply", 1500)]
    [InlineData(Transport + "destinations: id,Demand (t) / X,5 / Y,6 | routes: from,to,Cost (€/100 kg) / A,X,2 / B,Y,3", "routes.cost", 20)]
    [InlineData(Transport + "sources: id,Supply (m³ per month) / A,2 / B,2 | destinations: id,Demand (l p.a.) / X,5 / Y,6",
        "sources.supply", 24000)]
    [InlineData(Transport + "sources: id,Supply ('000) / A,2 / B,2", "sources.supply", 2000)]
    [InlineData(Transport + "sources: id,Supply (2027 plan) / A,10 / B,20", "sources.supply", 10)]
    [InlineData(Transport + "routes: from,to,Cost ($),Fixed cost (USD m) / A,X,2,0.5 / B,Y,3,1", "routes.fixedCost", 500000)]
    [InlineData(Transport + "routes: from,to,Cost (k€),Fixed cost (TEUR) / A,X,2,7 / B,Y,3,1", "routes.fixedCost", 7)]
    [InlineData(Transport + "routes: from,to,cost,fixedCost / A,X,2,€12k / B,Y,3,€900", "routes.fixedCost", 12000)]
    [InlineData(Transport + "routes: ,X,Y / A,7,2 / B,3,4", "routes.cost", 7)]
    [InlineData(Transport + "routes: from,to,cost / X,A,7 / Y,B,2", "routes.cost", 7)]
    [InlineData(Transport + "routes: | Costs west: ,X,Y / A,7,2 | Costs east: ,X,Y / B,3,4", "routes.cost", 7)]
    [InlineData(Transport + "sources: | destinations: | routes: | costs: ,A,B,Requirement / X,1,3,5 / Y,2,4,6 / Capacity,10,20,",
        "sources.supply", 10)]
    [InlineData(Location + "settings: problem,location / maxSites,1 / Max distance,100,mi", "maxDistance", 160.9344)]
    [InlineData(Location + "settings: problem,location / maxSites,1 / Cost per distance (USD per mile),1.609344", "costPerDistance", 1)]
    [InlineData(Location + "customers: id;lat;lon / P;S 33° 52,5';151 12 36 E / Q;-34;151", "customers.lat", -33.875)]
    [InlineData(Location + "customers: id;GPS / P;50°30'N 8°15'W / Q;51°N 9°W", "customers.lon", -8.25)]
    [InlineData(Location + "customers: id;Lon/Lat / P;(8.5, 50.5) / Q;(9, 51)", "customers.lon", 8.5)]
    [InlineData(Location + "customers: id,WKT / P,POINT(435510 316680) / Q,POINT(317590 467912)", "customers.y", 316680)]
    [InlineData(Location + "customers: Store,lat,lon / P,50,8 / P,50,8 / P,50,8 / Q,51,9", "customers.demand", 3)]
    [InlineData(Location + "customers: id,demand / P,1 / Q,2 | routes: Customer,Depot,km / P,D,7 / Q,D,9", "routes.distance", 7)]
    [InlineData(Boxes + "demands: id,W x L (cm) / a,20 x 30 / b,10×15", "demands.length", 30)]
    [InlineData(Boxes + "demands: id,Length (cm),width / a,30,20 | sizes: id,Length (in),width / s,20,25", "sizes.length", 50.8)]
    [InlineData(Boxes + "demands: id,Length (m),Width (mm) / a,6,20", "demands.width", 20)]
    [InlineData(Fleet + "ages: product,age,Upkeep (EUR/month) / Van,0,10", "ages.upkeep", 120)]
    [InlineData(Fleet + "settings: problem,fleet / periods,2027-Q1,2027-Q2 | products: id,life / Van,3 years", "products.life", 12)]
    [InlineData(Fleet + "settings: problem,fleet / periods,Q1 2027,Q2 2027 / Discount rate (% p.a.),46.41", "discountRate", 0.1)]
    [InlineData(Fleet + "production: product,item,2027,2028 / Van,Unit cost,100,90 / Van,limit,5,6", "production.limit", 5)]
    [InlineData(Fleet + "stock: Registration,Type,Purchase date / AB 12,Van,31.03.2021", "stock.acquired", 2021)]
    public void A_figure_is_read_as_it_is_meant(string files, string name, double first)
    {
        Document document = LoadedInstance.From(Samples.Csv(files)).Source;

        double? read = name.Split('.') is [var table, var column] ? document.FindTable(table)!.Cells(column).First().Number
            : document.Number(name);

        Assert.Equal(first, read!.Value, 1e-9);
    }

    [Theory]
    [InlineData(Transport + "sources: id,Supply (pallets) / A,10 / B,20 | destinations: id,Demand (t) / X,5 / Y,6", "It is in pallets")]
    [InlineData(Transport + "sources: id,Supply (t/day) / A,10 / B,20 | destinations: id,Demand (t/week) / X,5 / Y,6", "t/day")]
    [InlineData(Transport + "settings: problem,transport / currency,EUR | routes: from,to,Cost (£) / A,X,1 / B,Y,1", "It is in £")]
    [InlineData(Transport + "routes: from,to,Cost (EUR/km) / A,X,1 / B,Y,1", "whole route")]
    [InlineData(Transport + "routes: from,to,cost / A,X,5 % / B,Y,1", "is a share")]
    [InlineData(Transport + "sources: id,supply / A,<10 t / B,20 t", "is not a number")]
    [InlineData(Transport + "sources: id,supply / A,10-12 t / B,20 t", "is not a number")]
    [InlineData(Location + "customers: id,lat,lon / P,8 E,50 N / Q,51,9", "is a longitude")]
    [InlineData(Location + "settings: problem,location / minSites,2", "no least number")]
    [InlineData(Fleet + "products: id,Life (km) / Van,200000", "counted in periods")]
    [InlineData(Fleet + "workload: job,2027,2028,2029 / Town,1,2,3", "'2029'")]
    public void What_cannot_be_converted_is_a_fault(string files, string words) =>
        Assert.Contains(words, string.Join(' ', Samples.Faults(() => Samples.Csv(files))), StringComparison.Ordinal);

    [Theory]
    [InlineData(Fleet + "settings: problem,fleet / periods,2028,2027", "out of order")]
    [InlineData(Fleet + "settings: problem,fleet / periods,a,b | products: id,Life (months) / Van,72", "how long they are")]
    [InlineData(Fleet + "settings: problem,fleet / periods,2027,2028 / Discount rate (%),0.05", "a share already")]
    [InlineData(
        Location + "customers: id,demand / P,1 / Q,1 / R,1 / S,1 | routes: from,to,distance / P,P,0 / P,Q,1 / Q,R,1 / R,S,1", "both ways")]
    [InlineData(Transport + "sources: id,supply / A,12 kg / B,20", "cells with no unit")]
    [InlineData(Location + "Tarife: Zone,Preis / Nord,12", "Tarife")]
    [InlineData(Transport + "routes: from,to,cost,Blocked / A,X,1,no / A,Y,2,yes / B,X,3,no / B,Y,4,no", "'Blocked'")]
    public void What_was_guessed_or_left_out_is_a_warning(string files, string words) =>
        Assert.Contains(words, Assert.Single(LoadedInstance.From(Samples.Csv(files)).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData(Location + "customers: id,lat,lon,Postcode,CustomerNo,Tel.,Street / P,50,8,1012 AB,77,4930123,1 High St / "
        + "Q,51,9,10115,92,4930456,2 Mill Rd")]
    [InlineData(Location + "customers: id,lat,lon,Staff / P,50,8,12 / Q,51,9,30 | rules: rule / sum(staff of sites) <= 20")]
    [InlineData(Location + "Change log: version,by / 3,Anna")]
    public void What_cannot_matter_or_is_used_raises_nothing(string files) =>
        Assert.Empty(LoadedInstance.From(Samples.Csv(files)).Warnings);
}
