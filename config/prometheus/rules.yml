# These alerts fetch a supervisor or a maintainer. They protect nothing: the service stops the humping by itself, and the
# console tells the operator at once. rules.test.yml shows each one firing and keeping quiet.
groups:
- name: hump-safety
  rules:
  - alert: HumpTrainNotStopping
    expr: hump_alarms_standing{alarm="train_not_stopping"} > 0
    labels: {severity: critical}
    annotations:
      summary: The train kept moving after the hump showed stop.
      action: Stop the locomotive by radio, and warn everyone in the bowl. Check the hump signal before resuming.

  - alert: HumpRetarderStuck
    expr: hump_alarms_standing{alarm="retarder_stuck"} > 0
    labels: {severity: critical}
    annotations:
      summary: A retarder does not open, and humping has stopped.
      action: The console names it. Release it by its lever, inspect any wagon that it held, and lock it out before resuming.

  - alert: HumpStabilityViolated
    expr: increase(hump_stability_violations_total[15m]) > 0
    labels: {severity: critical}
    annotations:
      summary: A wagon is estimated to have been braked below a stability limit.
      action: Stop humping. Find the cut in the console and have its wagons inspected. Check for levers on manual and wrong masses.

  - alert: HumpRetarderStrong
    expr: hump_alarms_standing{alarm="retarder_strong"} > 0
    labels: {severity: critical}
    annotations:
      summary: A retarder brakes more than 30% harder than the yard file says, and can lift a wagon.
      action: The console names it. Check its air pressure; if that is right, correct step_force_kn in the yard file and restart.

  - alert: HumpStoppedByFault
    expr: hump_alarms_standing{effect="stop", alarm!~"train_not_stopping|retarder_stuck"} > 0
    for: 2m
    labels: {severity: critical}
    annotations:
      summary: Humping has stood for 2 minutes because of {{ $labels.alarm }}.
      action: The console says where. Clear the cause as docs/operator/faults.md describes, see that the hump is clear, and resume.

  - alert: HumpStrongWind
    expr: hump_wind_speed_meters_per_second > 15
    for: 1m
    labels: {severity: warning}
    annotations:
      summary: The wind is above 15 m/s, so standing wagons need more brake shoes.
      action: Have the shoes in each track made up to the figure on the operator's dashboard. A declared storm needs more still.

  - alert: HumpStabilityUnreviewed
    expr: increase(hump_stability_unreviewed_cuts_total[1h]) > 0
    labels: {severity: warning}
    annotations:
      summary: The stability of some cuts could not be estimated, so a violation may have gone uncounted.
      action: Look in the log for the cause, such as a lost cut, and replay that hour's recording with --review.

  - alert: HumpCouplingUnknown
    expr: increase(hump_unknown_couplings_total[1h]) > 0
    labels: {severity: warning}
    annotations:
      summary: Cuts were lost in the last hour, and may have coupled at any speed.
      action: The train's cuts in the console show which. Have their wagons inspected, and those that they ran up to.

- name: hump-service
  rules:
  - alert: HumpServiceDown
    expr: up{job="humpcontrol"} == 0
    for: 30s
    labels: {severity: critical}
    annotations:
      summary: The service at {{ $labels.instance }} does not answer.
      action: If it has stopped, the PLC shows stop and holds the fallback steps. Read its log, and start it again.

  - alert: HumpServiceNotReady
    expr: hump_service_ready == 0
    for: 30s
    labels: {severity: critical}
    annotations:
      summary: The service runs, but has no fresh inputs.
      action: Ask /health/ready for the cause. Check that the PLC is running, and its link.

  - alert: HumpServiceRestarting
    expr: changes(hump_service_start_time_seconds[30m]) > 2
    labels: {severity: warning}
    annotations:
      summary: The service has restarted three times or more in half an hour.
      action: Read the log from before each start. Exit code 70 means that a tick failed; keep the recording for the developers.

  - alert: HumpScanOverruns
    expr: increase(hump_scan_overruns_total[10m]) > 2
    labels: {severity: warning}
    annotations:
      summary: Scans keep beginning 20 ms or more late.
      action: Find what else is loading the gateway, such as a backup or an update, and move it. At 0.25 s humping stops.

  - alert: HumpScanSlow
    expr: histogram_quantile(0.99, rate(hump_scan_duration_seconds_bucket[5m])) > 0.01
    for: 10m
    labels: {severity: warning}
    annotations:
      summary: One scan in a hundred takes more than half of its 20 ms.
      action: Check the gateway for other load and for thermal throttling, and that its processor has AVX2.

  - alert: HumpStorageFailed
    expr: hump_alarms_standing{alarm="storage_failed"} > 0
    for: 1m
    labels: {severity: warning}
    annotations:
      summary: The service cannot write to its disk.
      action: Free or mend the disk; the log names the file. Do not restart before that, or new lockouts and closures may be lost.

- name: hump-equipment
  rules:
  - alert: HumpLinkDown
    expr: hump_link_up == 0
    for: 30s
    labels: {severity: critical}
    annotations:
      summary: Link {{ $labels.link }}, or a unit on it, does not answer.
      action: The log names the fault. Check the cable and the unit's power; the service reconnects by itself.

  - alert: HumpLinkErrors
    expr: sum without (cause) (rate(hump_link_errors_total[5m])) > 0.01 * rate(hump_link_transfers_total[5m])
    for: 10m
    labels: {severity: warning}
    annotations:
      summary: Link {{ $labels.link }} fails more than once in a hundred transfers.
      action: Check its termination, shield and connectors, and that the site file's timeout suits its slowest unit.

  - alert: HumpRetarderWeak
    expr: hump_retarder_strength_ratio < 0.7
    for: 15m
    labels: {severity: warning}
    annotations:
      summary: Retarder {{ $labels.retarder }} brakes with less than 70% of its type's force.
      action: Check its air pressure, and its shoes for wear, grease and gap. Below 55% the service raises its own alarm.

  - alert: HumpRetarderSlow
    expr: >-
      hump_retarder_release_seconds > 1.4 * hump_retarder_nominal_release_seconds
      or hump_retarder_apply_seconds > 1.4 * hump_retarder_nominal_apply_seconds
    for: 15m
    labels: {severity: warning}
    annotations:
      summary: Retarder {{ $labels.retarder }} follows its commands 40% later than its type should.
      action: Check its valves and air lines for ice and dirt, and time it on a clear hump with humpctl exercise.

  - alert: HumpRetarderOnManual
    expr: hump_alarms_standing{alarm="retarder_manual"} > 0
    for: 30m
    labels: {severity: warning}
    annotations:
      summary: A lever has been on manual for half an hour, and no ceiling holds there.
      action: The console names it. Put it back to automatic, or lock the retarder out if it is being worked on.

  - alert: HumpSensorFailed
    expr: hump_device_alarms_standing{kind=~"radar|counter"} > 0
    for: 5m
    labels: {severity: warning}
    annotations:
      summary: The {{ $labels.kind }} {{ $labels.device }} has failed, and humping goes on without it.
      action: Check its power, aim and mounting. Mend it before a neighbour fails too.

  - alert: HumpReadingStale
    expr: hump_alarms_standing{alarm=~"scale_stale|weather_stale|free_length_stale"} > 0
    for: 10m
    labels: {severity: warning}
    annotations:
      summary: The alarm {{ $labels.alarm }} has stood for 10 minutes, so a cautious default is in use.
      action: Check the device. Until it is mended, type the weather or the free length in at the console.

- name: hump-quality
  rules:
  - alert: HumpOverspeeds
    expr: increase(hump_expected_overspeeds_total[1h]) > 0.1 * increase(hump_cuts_total[1h]) + 2
    labels: {severity: warning}
    annotations:
      summary: More than a tenth of the last hour's cuts were expected to couple too fast.
      action: Look for a weak or locked-out retarder and for nearly full tracks. Hump more slowly, or split long mixed cuts.

  - alert: HumpFastExits
    expr: >-
      sum without (direction) (increase(hump_exit_error_meters_per_second_count{direction="fast"}[1h]))
      - sum without (direction, le) (increase(hump_exit_error_meters_per_second_bucket{direction="fast", le="0.5"}[1h]))
      > 0.1 * increase(hump_passages_total[1h]) + 2
    labels: {severity: warning}
    annotations:
      summary: More than a tenth of the last hour's cuts left position {{ $labels.position }} over 0.5 m/s too fast.
      action: Compare its retarders' strengths on the maintainer's dashboard, and see how often stability limited the braking.

  - alert: HumpMisroutes
    expr: increase(hump_misrouted_cuts_total[1h]) > 0
    labels: {severity: warning}
    annotations:
      summary: A cut went to the wrong track in the last hour.
      action: The train's as-humped list shows which. Have the wagons moved, and check the switch where the routes part.
