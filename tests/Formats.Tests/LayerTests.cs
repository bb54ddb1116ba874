using ArchUnitNET.Fluent.Slices;
using ArchUnitNET.Loader;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

public sealed class LayerTests
{
    [Fact]
    public void NamespacesHaveNoCycles()
    {
        ArchUnitNET.Domain.Architecture formats = new ArchLoader().LoadAssembly(typeof(Document).Assembly).Build();
        GivenSlices slices = SliceRuleDefinition.Slices().Matching("Lineup.Formats.(*)");

        Assert.True(slices.GetObjects(formats).Count() > 15, "Each namespace should be a slice of its own.");
        Assert.Empty(slices.Should().BeFreeOfCycles().Evaluate(formats).Where(result => !result.Passed).Select(result => result.Description));
    }
}
