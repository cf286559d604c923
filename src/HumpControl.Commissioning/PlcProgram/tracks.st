(* The queue is kept while the controller is silent or does not know the cuts, so that those already rolling keep their routes. *)
queue_timer(IN := NOT (alive AND queue_is_valid), PT := $queue_kept);
IF alive AND queue_is_valid THEN
    FOR n := 0 TO $last_place DO
        kept_ticket[n] := queued_ticket[n];
        kept_cut[n] := queued_cut[n];
        kept_track[n] := queued_track[n];
    END_FOR;
END_IF;

(* The next route is the one after the last that was taken, or the first if that has left the queue. *)
next_place := 0;
FOR n := 0 TO $last_place DO
    IF kept_ticket[n] = ticket_taken AND ticket_taken <> 0 THEN next_place := n + 1; END_IF;
END_FOR;
next_cut := 0;
next_track := 0;
IF next_place <= $last_place AND NOT queue_timer.Q THEN
    next_cut := kept_cut[next_place];
    next_track := kept_track[next_place];
    IF cut_entered AND NOT entered_was AND kept_ticket[next_place] <> 0 THEN
        ticket_taken := kept_ticket[next_place];
    END_IF;
END_IF;
entered_was := cut_entered;

