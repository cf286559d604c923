using System.Text.Json;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;
using HumpControl.Service.Orders;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Tables.HumpLists;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record ForgettingForm([property: Line(NoteRulings.LongestNote)] string Note) : SignedForm;

internal sealed record SiteMark(string Note, Handling? Handling);

internal sealed record SettledMarks(ImmutableArray<SiteMark> Site, ImmutableArray<RememberedRuling> Remembered);

/// <summary>The notes that need no ruling when a list is loaded.</summary>
internal sealed class MarkRoutes(SharedOffice shared, OrderLog orderLog, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        api.MapGet("/marks", Marks).WithTags("Trains").WithSummary("The notes that the site file or an operator has settled");
        api.MapPost("/marks/forget", Forget).WithTags("Trains").Takes<ForgettingForm>().Produces<SettledMarks>()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Forgets a remembered ruling. Lists that are loaded keep it.");
    }

    private SettledMarks Marks() =>
        new([.. settings.Marks.Select(note => new SiteMark(note.Text, note.Ruling))], shared.Use(office => office.Rulings.All));

    private async Task<IResult> Forget(HttpRequest request, Caller caller)
    {
        JsonElement body = await request.JsonAsync("note");
        string note = JsonForm.Read<ForgettingForm>(body, "forgetting").Note;
        bool isForgotten = shared.Use(office => office.Rulings.Forget(note));
        orderLog.Enter(
            "forget_ruling", new { Order = "forget_ruling", Note = note }, Requester.Of(caller, body),
            isForgotten ? OrderOutcome.Done : OrderOutcome.Refused);
        return isForgotten
            ? Results.Ok(Marks())
            : Problems.Of(StatusCodes.Status404NotFound, $"No ruling on {Wording.Quote(note)} is remembered.",
            Message.Of("ruling.unknown", Wording.Quote(note)));
    }
}
