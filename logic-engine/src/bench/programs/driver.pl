% Loaded beside one benchmark, which defines empty/1 and insert/3. Only build/2 is timed.
%
%     logic-engine run avl.pl driver.pl -g 'main(1000)' --stats

main(Count) :-
    keys(Count, Keys),
    build(Keys, _).

build(Keys, Structure) :-
    empty(Empty),
    insert_all(Keys, Empty, Structure).

insert_all([], Structure, Structure).
insert_all([Key|Keys], Structure0, Structure) :-
    insert(Structure0, Key, Structure1),
    insert_all(Keys, Structure1, Structure).

% Distinct keys from a Lehmer generator: the same on every run and every Prolog.
keys(Count, Keys) :-
    keys(Count, 20150714, Keys).

keys(Count, Previous, Keys) :-
    (   Count =:= 0
    ->  Keys = []
    ;   Key is Previous * 48271 mod 2147483647,
        Keys = [Key|Rest],
        Left is Count - 1,
        keys(Left, Key, Rest)
    ).
