%start S
%%
L: 'x' | '(' S ')' | %empty ;
S: L | S ',' L ;
