% Loaded after a program, which defines rounds/1 and answer/1. All three systems run this text.
% Rounds are undone by failure, as GNU Prolog has no garbage collector.

measure :-
    rounds(Rounds),
    statistics(runtime, [Start|_]),
    ( between(2, Rounds, _), once(answer(_)), fail ; answer(Answer) ),
    !,
    statistics(runtime, [End|_]),
    Time is End - Start,
    nl, write('measured '), write(Time), write(' '), writeq(Answer), nl.
