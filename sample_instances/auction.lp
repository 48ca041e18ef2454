maximize
 obj: +23 b1 +47 b2 +38 b3 +29 b4 +50 b5 +44 b6 +30 b7 +33 b8 +46 b9 +44 b10 +50 b11 +44 b12 +45 b13
subject to
 good1: +1 b3 +1 b13 <= 1
 good2: +1 b3 +1 b5 <= 1
 good3: +1 b3 +1 b5 <= 1
 good4: +1 b5 +1 b8 +1 b13 <= 1
 good5: +1 b2 +1 b5 <= 1
 good6: +1 b10 +1 b12 <= 1
 good7: +1 b2 +1 b8 +1 b13 <= 1
 good8: +1 b2 +1 b10 +1 b12 <= 1
 good9: +1 b10 +1 b12 <= 1
 good10: +1 b6 +1 b8 +1 b9 +1 b11 +1 b13 <= 1
 good11: +1 b1 +1 b2 +1 b9 <= 1
 good12: +1 b1 +1 b10 +1 b12 <= 1
 good13: +1 b4 +1 b6 +1 b7 +1 b9 +1 b11 <= 1
 good14: +1 b4 +1 b6 +1 b7 +1 b11 <= 1
binary
 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13
end
