(* A switch is asked to throw only while the heartbeat moves, its zone is clear and its lever is on automatic. *)
FOR n := 0 TO $last_switch DO
    ask_left[n] := switch_request[n] = 1 AND alive AND zone_clear[n] AND NOT switch_on_manual[n];
    ask_right[n] := switch_request[n] = 2 AND alive AND zone_clear[n] AND NOT switch_on_manual[n];
END_FOR;

