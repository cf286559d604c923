    queue_timer : TON;
    kept_ticket, kept_cut, kept_track : ARRAY[0..$last_place] OF DINT;
    next_place : DINT;
    entered_was : BOOL;
