/* Every piece of Bison's syntax that the reader has to pass over. */
%{
#include <stdio.h>
static const char *closer = "%}"; /* not the end: %} */
%}
%require "3.2"
%define api.value.automove {false}
%code requires { struct pair { int a, b; }; }
%union { int number; }
%token <number> NUMBER 300 "number"
%token PLUS "+"
%type <std::vector<int>> sum
%left "+"
%precedence NEGATION
%destructor { release($$); } <*>

%%

input: %empty | input line
line
  : '\n'
  | sum[total] '\n' { printf("%d }|;\n", $total); }
  | error '\n'      { yyerrok; // a brace in a comment: }
                    }
  ;
sum[result]
  : "number"
  | sum[left] "+" { char brace = '}'; } sum[right] { $result = $left + $right; }
  | '-' sum %prec NEGATION
  | '{' sum '}'
  ;

%%

int main(void) { return yyparse(); } /* an apostrophe isn't a quote here */
