% Search by unification: the five-houses puzzle.
rounds(150).

answer(Owners) :- findall(Owner, owner(Owner), Owners).

owner(Owner) :-
    Street = [h(_,norwegian,_,_,_), _, h(_,_,_,milk,_), _, _],
    has(Street, h(red,english,_,_,_)),
    has(Street, h(_,spanish,dog,_,_)),
    has(Street, h(green,_,_,coffee,_)),
    has(Street, h(_,ukrainian,_,tea,_)),
    left_of(Street, h(ivory,_,_,_,_), h(green,_,_,_,_)),
    has(Street, h(_,_,snails,_,chess)),
    has(Street, h(yellow,_,_,_,darts)),
    beside(Street, h(_,_,_,_,bridge), h(_,_,fox,_,_)),
    beside(Street, h(_,_,_,_,darts), h(_,_,horse,_,_)),
    has(Street, h(_,_,_,juice,poker)),
    has(Street, h(_,japanese,_,_,go)),
    beside(Street, h(_,norwegian,_,_,_), h(blue,_,_,_,_)),
    has(Street, h(_,Owner,zebra,_,_)).

has([House|_], House).
has([_|Houses], House) :- has(Houses, House).

left_of([Left, Right|_], Left, Right).
left_of([_|Houses], Left, Right) :- left_of(Houses, Left, Right).

beside(Street, A, B) :- ( left_of(Street, A, B) ; left_of(Street, B, A) ).
