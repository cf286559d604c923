(* The PLC's side of HumpControl, as written for one site by `humpctl plc`. The tag list names each array's devices.
   Call the block once in every scan, before the Modbus server answers. Do not make it retentive.
   Measurements come in as the raw values of their registers. This is no interlocking: it only passes requests to one. *)

FUNCTION HC_LOW_WORD : WORD
VAR_INPUT number : DINT; END_VAR
HC_LOW_WORD := DWORD_TO_WORD(DINT_TO_DWORD(number) AND DWORD#16#FFFF);
END_FUNCTION

FUNCTION HC_HIGH_WORD : WORD
VAR_INPUT number : DINT; END_VAR
HC_HIGH_WORD := DWORD_TO_WORD(SHR(DINT_TO_DWORD(number), 16));
END_FUNCTION

FUNCTION HC_NUMBER : DINT
VAR_INPUT high_word, low_word : WORD; END_VAR
HC_NUMBER := DWORD_TO_DINT(SHL(WORD_TO_DWORD(high_word), 16) OR WORD_TO_DWORD(low_word));
END_FUNCTION

FUNCTION HC_BIT : BOOL
VAR_INPUT bits : WORD; place : DINT; END_VAR
HC_BIT := (SHR(bits, place) AND WORD#1) <> WORD#0;
END_FUNCTION

FUNCTION HC_WITH_BIT : WORD
VAR_INPUT bits : WORD; place : DINT; is_set : BOOL; END_VAR
HC_WITH_BIT := SEL(is_set, bits AND NOT SHL(WORD#1, place), bits OR SHL(WORD#1, place));
END_FUNCTION

FUNCTION_BLOCK HumpControl
$declarations
VAR
    timer : TON;
    counted : TIME;
    silent_ms : DINT := $watchdog_ms;
    last_heartbeat, n : DINT;
    has_begun, alive, scale_was : BOOL;
    down_was, up_was : ARRAY[0..$last_counter] OF BOOL;
    top_step : ARRAY[0..$last_retarder] OF DINT := [$top_steps];
    is_live : ARRAY[0..$last_retarder] OF BOOL := [$live];
$queue_variablesEND_VAR

(* The commands, out of their registers. *)
$commands

(* The clock, in milliseconds. It wraps, and its timer is restarted every hour. *)
timer(IN := TRUE, PT := T#2h);
WHILE timer.ET >= counted + T#1ms DO
    counted := counted + T#1ms;
    IF clock_ms = 2147483647 THEN clock_ms := -2147483647 - 1; ELSE clock_ms := clock_ms + 1; END_IF;
    silent_ms := MIN(silent_ms + 1, $watchdog_ms);
END_WHILE;
IF counted >= T#1h THEN
    timer(IN := FALSE);
    timer(IN := TRUE);
    counted := T#0ms;
END_IF;

(* The watchdog. It has tripped until the heartbeat first moves. *)
IF has_begun AND heartbeat <> last_heartbeat THEN silent_ms := 0; END_IF;
has_begun := TRUE;
last_heartbeat := heartbeat;
alive := silent_ms < $watchdog_ms;
show_stop := stop OR stop_button OR NOT alive;
shown_speed := SEL(show_stop, advised_speed, DINT#0);

(* A lever on manual wins over any command. *)
FOR n := 0 TO $last_retarder DO
    IF lever_on_manual[n] OR NOT is_live[n] THEN
        valve_step[n] := lever_step[n];
    ELSE
        valve_step[n] := LIMIT(DINT#0, SEL(alive, fallback_step[n], commanded_step[n]), top_step[n]);
    END_IF;
END_FOR;

(* An axle is counted and stamped in the same scan. *)
FOR n := 0 TO $last_counter DO
    IF axle_down[n] AND NOT down_was[n] THEN axle_count[n] := axle_count[n] + 1; last_axle_ms[n] := clock_ms; END_IF;
    IF axle_up[n] AND NOT up_was[n] THEN axle_count[n] := axle_count[n] - 1; last_axle_ms[n] := clock_ms; END_IF;
    down_was[n] := axle_down[n];
    up_was[n] := axle_up[n];
END_FOR;
IF axle_weighed AND NOT scale_was THEN scale_count := scale_count + 1; END_IF;
scale_was := axle_weighed;

$routing(* The readings, into their registers. *)
$readings
END_FUNCTION_BLOCK
