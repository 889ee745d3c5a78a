using MLNet.FuzzyClustering;
using WebApi;

// A service that gives customers their segments, checks them for drift, and is retrained while it runs. With no arguments it starts on a
// free port of the loopback interface, calls itself, and stops. With --urls http://127.0.0.1:5080 it serves there until it is stopped.
var builder = WebApplication.CreateSlimBuilder(args);
bool isDemonstration = builder.Configuration["urls"] is null;
if (isDemonstration)
{
    builder.WebHost.UseUrls("http://127.0.0.1:0");
    builder.Logging.SetMinimumLevel(LogLevel.Warning);
}

// A body that cannot be read, such as one with null or text for a number, would otherwise get a 400 that does not say why.
builder.Services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
await using var app = builder.Build();
app.Use(async (context, next) =>
{
    try
    {
        await next(context);
    }
    catch (BadHttpRequestException error)
    {
        await Results.Problem((error.InnerException ?? error).Message, statusCode: error.StatusCode).ExecuteAsync(context);
    }
});

var segments = new SegmentService(Customer.Generate(month: 0, 500, 300, 200));

app.MapPost("/score", (Customer customer) => segments.Score(customer) is { } segment
    ? Results.Ok(segment)
    : BadRequest("The customer cannot be scored. Give a finite number for both visits and amount."));

app.MapPost("/drift", (Customer[] customers) => Answer(customers, () =>
{
    var drift = segments.CheckDrift(customers);
    return new { drift.HasDrifted, drift.Verdict };
}));

app.MapPost("/retrain", (Customer[] customers) => Answer(customers, () =>
{
    var summary = segments.Retrain(customers);
    return new { Changes = summary.Changes.Select(change => change.ToString()), summary.Warnings };
}));

await app.StartAsync();
await (isDemonstration ? Demonstration.RunAsync(new(app.Urls.Single())) : app.WaitForShutdownAsync());
await app.StopAsync();

static IResult BadRequest(string reason) => Results.Problem(reason, statusCode: StatusCodes.Status400BadRequest);

// An error with a diagnostic is the library's account of what is wrong with the rows. Any other is the service's own fault.
static IResult Answer(Customer?[] customers, Func<object> work)
{
    try
    {
        return customers.Contains(null) ? BadRequest("The list has null in place of a customer.") : Results.Ok(work());
    }
    catch (InvalidOperationException error) when (ClusteringDiagnostic.Of(error) is { } diagnostic)
    {
        return BadRequest(diagnostic.Message);
    }
}
