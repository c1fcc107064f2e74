import java.net.URI;
import java.net.http.*;
import java.util.List;
import org.openapitools.client.*;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** Calls the subjects that 0.1.0 lacked, and prints what test_clients expects. */
public class MoreCalls {
  static DegradationUnit unit(double loss) {
    return new DegradationUnit()
        .times(List.of(0.0, 1000.0, 2000.0)).values(List.of(100.0, 100 - loss, 100 - 2 * loss));
  }

  public static void main(String[] arguments) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(arguments[0]);
    LifeApi life = new LifeApi(client);
    FieldApi field = new FieldApi(client);

    Sample decades = new Sample().failures(List.of(100.0, 1000.0, 10000.0));
    var fit = life.fitLife(new LifeFitRequest().sample(decades).distribution(Distribution.LOGNORMAL));
    System.out.println(Math.round(fit.getScale().getEstimate()));

    var lots = new LifeBatchRequest().distribution(Distribution.EXPONENTIAL)
        .addLotsItem(new Lot().sample(decades));
    var batch = life.fitLifeBatch(lots);
    System.out.println(Math.round(batch.getResults().get(0).getFit().getMeanLife().getEstimate()));

    Sample fleet = new Sample().failures(List.of(10.0, 30.0))
        .suspensions(List.of(60.0)).suspensionCounts(List.of(16));
    var steps = life.estimateNonparametric(new NonparametricRequest().sample(fleet)).getSteps();
    System.out.println(Math.round(18 * steps.get(1).getEstimate()));

    var forecast = field.forecastFailures(new ForecastRequest()
        .sample(fleet).distribution(Distribution.EXPONENTIAL).horizons(List.of(100.0)));
    System.out.println(Math.round(100 * forecast.getForecasts().get(0).getFailures().getEstimate()));

    var repairs = field.analyseRepairs(new RepairsRequest().systems(List.of(
        new RepairedSystem().repairTimes(List.of(10.0, 40.0, 70.0)).end(100.0),
        new RepairedSystem().repairTimes(List.of(55.0)).end(100.0))));
    System.out.println(Math.round(repairs.getMeanCumulative().get(3).getEstimate()));

    var paths = new DegradationApi(client).fitDegradationPaths(
        new DegradationPathsRequest().endPoint(70.0).units(List.of(unit(10), unit(5), unit(6))));
    System.out.println(Math.round(paths.getUnits().get(0).getCrossingTime()));

    var stepped = new StressLevel().sample(new Sample().failures(List.of(50.0, 150.0))).steps(List.of(
        new StressStep().end(100.0).stresses(List.of(1.0)),
        new StressStep().end(200.0).stresses(List.of(2.0))));
    var accelerated = new AcceleratedApi(client).fitAccelerated(new AcceleratedRequest()
        .relationships(List.of(StressRelationship.INVERSE_POWER)).knownSlopes(List.of(-2.0))
        .distribution(LifeDistribution.EXPONENTIAL).levels(List.of(stepped)).useStresses(List.of(1.0)));
    System.out.println(Math.round(accelerated.getUse().getMeanLife().getEstimate()));

    var history = new SwitchingRequest().decisions(List.of(LotOutcome.REJECT, LotOutcome.REJECT));
    System.out.println(new SamplingApi(client).getNextSeverity(history).getSeverity());

    var body = HttpRequest.BodyPublishers.ofByteArray(client.getObjectMapper().writeValueAsBytes(lots));
    var call = HttpRequest.newBuilder(URI.create(client.getBaseUri() + "/v1/life/fit-batch?format=csv"));
    var table = client.getHttpClient().send(call.POST(body).build(), HttpResponse.BodyHandlers.ofString());
    System.out.println(String.join(" ", table.body().lines().map(line -> line.split(",")[1]).toList()));
  }
}
